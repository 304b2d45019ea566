// Turns the sums back into a film. A filter's negative lobes may not take light away.

import package::common::film::film;
import package::exposure::sums::{inSums, sumIndex, sums};

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  if (inSums(at.xy)) {
    let sum = sums[sumIndex(at.xy)];
    let mean = sum.light / max(sum.weight, 1e-6);
    film[sumIndex(at.xy)] = vec4f(max(mean.rgb, vec3f(0.0)), saturate(mean.a));
  }
}
