// Finds each pixel's circle of confusion from its depth, and keeps a sharp copy of the film. See Defocus.

import package::common::environment::surroundings;
import package::common::film::{film, guides};
import package::common::view::{eyeRay, filmIndex, inBand, view};

const MOST_TAPS = 400u;

struct Lens {
  gain: f32,
  focus: f32,
  widest: f32,
  tapCount: u32,
  taps: array<vec4f, MOST_TAPS>,
}

var<uniform> lens: Lens;
var<storage, read_write> sharp: array<vec4f>;
/// Radii in pixels, negative in front of the focus.
var<storage, read_write> circles: array<f32>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2u(at.x, at.y + view.bandTop);
  if (!inBand(pixel)) {
    return;
  }
  let index = filmIndex(pixel);
  let nearness = select(0.0, 1.0 / max(guides[index].depth, 1e-30), guides[index].id != 0.0);
  circles[index] = clamp(lens.gain * (1.0 / lens.focus - nearness), -lens.widest, lens.widest);
  sharp[index] = film[index];
  // A picture behind the scene blurs with it.
  @if(PANORAMA) { sharp[index] += vec4f(surroundings(eyeRay(pixel, vec2f(0.0)).direction), 1.0) * saturate(1.0 - film[index].a); }
}
