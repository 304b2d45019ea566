// A workgroup looks for a sample where a draw may show past what earlier batches drew. If it finds none, the draw
// stays hidden. The host is gpu/raster/occlusion.ts.

import package::common::grid::{GROUP_SIZE, Invocation};
import package::common::samples::samples;
import package::raster::records::Visible;
import package::raster::tiles::sampleIndex;

/// The pixels around a draw, and the nearest that it comes.
struct Suspect {
  corner: vec2u,
  size: vec2u,
  nearness: f32,
  /// Where its Draw's `hidden` lies.
  word: u32,
}

var<storage> suspects: array<Suspect>;
var<storage> visibility: array<Visible>;
var<storage, read_write> drawWords: array<atomic<u32>>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let suspect = suspects[at.group.x];
  var shows = false;
  for (var i = at.lane; i < suspect.size.x * suspect.size.y && !shows; i += GROUP_SIZE) {
    let pixel = suspect.corner + vec2u(i % suspect.size.x, i / suspect.size.x);
    for (var layer = 0u; layer < samples.layers; layer++) {
      shows |= visibility[sampleIndex(pixel, layer)].nearness <= bitcast<u32>(suspect.nearness);
    }
  }
  if (shows) {
    atomicStore(&drawWords[suspect.word], 0u);
  }
}
