// Chooses the pixels that need more samples: those that differ from a neighbour, or that are near a noisy one.

import package::common::film::film;
import package::exposure::sums::{exposure, inSums, sumIndex, sums};

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  if (!inSums(at.xy)) {
    return;
  }
  var most = 0.0;
  for (var y = max(at.y, 1u) - 1u; y <= at.y + 1u; y++) {
    for (var x = max(at.x, 1u) - 1u; x <= at.x + 1u; x++) {
      most = max(most, doubt(sumIndex(at.xy), sumIndex(min(vec2u(x, y), exposure.size - 1u))));
    }
  }
  sums[sumIndex(at.xy)].chosen = u32(most > exposure.threshold);
}

// Both go by the root of the light, which is near to how the eye sees it.

@if(BY_CONTRAST)
fn doubt(own: u32, other: u32) -> f32 {
  let apart = abs(sqrt(max(film[own], vec4f(0.0))) - sqrt(max(film[other], vec4f(0.0))));
  return max(max(apart.r, apart.g), max(apart.b, apart.a));
}

/// The standard error of the rounds' mean.
@if(!BY_CONTRAST)
fn doubt(own: u32, other: u32) -> f32 {
  let mean = dot(sums[other].light.rgb, vec3f(1.0 / 3.0)) / sums[other].weight;
  let variance = max(sums[other].squares / sums[other].weight - mean * mean, 0.0);
  return 0.5 * sqrt(variance / ((sums[other].rounds - 1.0) * max(mean, 1e-3)));
}
