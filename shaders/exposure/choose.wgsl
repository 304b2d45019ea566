// Chooses the pixels that differ from a neighbour, for more samples.

import constants::CONTRAST;
import package::common::film::film;
import package::exposure::sums::{exposure, inSums, sumIndex, sums};

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  if (!inSums(at.xy)) {
    return;
  }
  let own = brightness(at.xy);
  var differs = false;
  for (var y = max(at.y, 1u) - 1u; y <= at.y + 1u; y++) {
    for (var x = max(at.x, 1u) - 1u; x <= at.x + 1u; x++) {
      differs |= any(abs(brightness(min(vec2u(x, y), exposure.size - 1u)) - own) > vec4f(CONTRAST));
    }
  }
  sums[sumIndex(at.xy)].chosen = u32(differs);
}

/// The root is near to how the eye sees it.
fn brightness(at: vec2u) -> vec4f {
  return sqrt(max(film[sumIndex(at)], vec4f(0.0)));
}
