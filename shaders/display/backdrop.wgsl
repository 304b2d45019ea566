// Writes the background alone, for a rasteriser that then draws straight into the display bytes.
// An invocation takes RUN pixels of a row, a multiple of four. Rows are padded, so it may pass the picture's edge.

import constants::RUN;
import package::common::view::{inBand, view};
import package::display::encode::{byteIndex, encode, overBackground};

/// `bytes`, four pixels at a time.
var<storage, read_write> fours: array<vec4u>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2u(at.x * RUN, at.y + view.bandTop);
  if (inBand(pixel)) {
    let backdrop = vec4u(encode(overBackground(vec4f(0.0), pixel), pixel));
    let first = byteIndex(pixel) >> 2u;
    for (var i = 0u; i < RUN / 4; i++) {
      fours[first + i] = backdrop;
    }
  }
}
