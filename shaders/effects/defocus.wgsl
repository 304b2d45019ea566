// Spreads each pixel over its circle, in two layers: what lies in front of a pixel is laid over what does not.

import package::common::film::film;
import package::common::math::PI;
import package::common::view::{filmIndex, inBand, view};
import package::effects::circles::{circles, lens, sharp};

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2u(at.x, at.y + view.bandTop);
  if (!inBand(pixel)) {
    return;
  }
  let own = circles[filmIndex(pixel)];
  var layers = mat2x4f();
  var totals = vec2f(0.0);
  for (var i = 0u; i < lens.tapCount; i++) {
    let tap = lens.taps[i];
    let other = pixel + vec2u(vec2i(tap.xy));
    if (inBand(other)) {
      let circle = circles[filmIndex(other)];
      // What lies behind a pixel shows through it as far as the pixel itself is blurred.
      let radius = max(abs(min(circle, own)), 0.5);
      let weight = tap.w * saturate(radius + 0.5 - tap.z) / (PI * radius * radius);
      let inFront = saturate(own - circle - 1.0);
      let weights = weight * vec2f(1.0 - inFront, inFront);
      layers += mat2x4f(sharp[filmIndex(other)] * weights.x, sharp[filmIndex(other)] * weights.y);
      totals += weights;
    }
  }
  film[filmIndex(pixel)] = mix(layers[0] / totals.x, layers[1] / max(totals.y, 1e-12), saturate(totals.y));
}
