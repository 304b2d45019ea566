// Tells the method which pixels a selective round may skip.

import package::common::film::film;
import package::exposure::sums::{inSums, sumIndex, sums};

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  if (inSums(at.xy) && sums[sumIndex(at.xy)].chosen == 0u) {
    // Whatever is blended over it, it stays negative.
    film[sumIndex(at.xy)].a = -2.0;
  }
}
