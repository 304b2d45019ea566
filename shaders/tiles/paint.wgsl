// Gives each pixel its tile's count.

import package::common::film::film;
import package::common::view::{filmIndex, inBand, view};
import package::tiles::load::{LOAD_TILE, loadIndex};

var<storage> tileLoads: array<u32>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pixel = id.xy + vec2u(0u, view.bandTop);
  if (inBand(pixel)) {
    film[filmIndex(pixel)] = vec4f(vec3f(f32(tileLoads[loadIndex(pixel / LOAD_TILE)])), 1.0);
  }
}
