// Outlines the union of the chosen objects: the pixels that eroding it would take away.

import package::common::film::film;
import package::common::view::{filmIndex, inBand, view};
import package::effects::selection::{OUTLINED, isSelected};

struct Outline {
  color: vec3f,
  width: i32,
}

var<uniform> outline: Outline;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2u(at.x, at.y + view.bandTop);
  if (!inBand(pixel) || !isSelected(pixel, OUTLINED)) {
    return;
  }
  for (var y = -outline.width; y <= outline.width; y++) {
    for (var x = -outline.width; x <= outline.width; x++) {
      let other = pixel + vec2u(vec2i(x, y));
      if (x * x + y * y <= outline.width * outline.width && inBand(other) && !isSelected(other, OUTLINED)) {
        film[filmIndex(pixel)] = vec4f(outline.color, 1.0);
        return;
      }
    }
  }
}
