// Puts the background behind the film, and turns it into display bytes. An invocation takes RUN pixels of a row.

import constants::RUN;
import package::common::film::film;
import package::common::view::{filmIndex, inBand, view};
import package::display::encode::{byteIndex, bytes, encode, overBackground};

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  var pixel = vec2u(at.x * RUN, at.y + view.bandTop);
  if (!inBand(pixel)) {
    return;
  }
  let end = min(pixel.x + RUN, view.size.x);
  loop {
    let linear = overBackground(film[filmIndex(pixel)], pixel);
    @if(KEEP_FILM) { film[filmIndex(pixel)] = linear; }
    bytes[byteIndex(pixel)] = encode(linear, pixel);
    continuing {
      pixel.x++;
      break if pixel.x == end;
    }
  }
}
