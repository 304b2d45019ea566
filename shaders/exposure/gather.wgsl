// Adds the round's samples around each pixel, weighed by the pixel filter.

import constants::REACH;
import package::common::film::film;
import package::common::math::PI;
import package::common::samples::sampleOffset;
import package::common::view::{SUBPIXELS, filmIndex, inBand, view};
import package::exposure::sums::{exposure, inSums, sumIndex, sums};

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  if (!inSums(at.xy)) {
    return;
  }
  var light = vec4f(0.0);
  var weight = 0.0;
  for (var y = -REACH; y <= REACH; y++) {
    for (var x = -REACH; x <= REACH; x++) {
      let other = at.xy + vec2u(vec2i(x, y));
      let pixel = other + vec2u(0u, view.bandTop);
      if (inBand(pixel) && counts(other)) {
        var offset = vec2f(vec2i(x, y)) + vec2f(sampleOffset(pixel, 0u)) / SUBPIXELS;
        @if(CORNERS) { offset -= 0.5; }
        let share = filterWeight(abs(offset));
        light += share * film[filmIndex(pixel)];
        weight += share;
      }
    }
  }
  sums[sumIndex(at.xy)].light += exposure.weight * light;
  sums[sumIndex(at.xy)].weight += exposure.weight * weight;
  let brightness = dot(light.rgb, vec3f(1.0 / 3.0));
  sums[sumIndex(at.xy)].squares += exposure.weight * brightness * brightness;
  sums[sumIndex(at.xy)].rounds += weight;
}

fn counts(at: vec2u) -> bool {
  var counted = true;
  @if(SCOUTS) { counted = sums[sumIndex(at)].chosen == 0u; }
  @if(SELECTIVE) { counted = sums[sumIndex(at)].chosen != 0u; }
  return counted;
}

/// As in image/kernels.ts.
fn filterWeight(x: vec2f) -> f32 {
  var weights = vec2f(x <= vec2f(0.5));
  @if(FILTER_TRIANGLE) { weights = saturate(1.0 - x); }
  @if(FILTER_CONE) { weights = vec2f(saturate(1.0 - length(x)), 1.0); }
  @if(FILTER_GAUSSIAN) { weights = max(exp(-2.0 * x * x) - exp(-4.5), vec2f(0.0)); }
  @if(FILTER_MITCHELL) {
    let rest = max(2.0 - x, vec2f(0.0));
    weights = select(rest * rest * (8.0 - 7.0 * x), (21.0 * x - 36.0) * x * x + 16.0, x < vec2f(1.0)) / 18.0;
  }
  @if(FILTER_LANCZOS) { weights = sinc(x) * sinc(x / 3.0) * vec2f(x < vec2f(3.0)); }
  return weights.x * weights.y;
}

/// By a series about the nearest zero, since WGSL's sine may err by more than a small angle's.
fn sinc(x: vec2f) -> vec2f {
  let nearest = round(x);
  let a = PI * (x - nearest);
  let s = a * a;
  let series = 1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0)));
  return series * select((1.0 - 4.0 * fract(0.5 * nearest)) * (x - nearest) / max(x, vec2f(0.5)), vec2f(1.0), nearest == vec2f(0.0));
}
