// Flips bits of the chosen objects' display bytes, which changes any colour plainly and undoes itself.

import constants::HIGHLIGHT_BITS;
import package::common::view::{inBand, view};
import package::effects::selection::{HIGHLIGHTED, isSelected};

var<storage, read_write> bytes: array<u32>;
var<uniform> bytesStride: u32;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2u(at.x, at.y + view.bandTop);
  if (inBand(pixel) && isSelected(pixel, HIGHLIGHTED)) {
    bytes[at.y * bytesStride + at.x] ^= HIGHLIGHT_BITS * 0x010101u;
  }
}
