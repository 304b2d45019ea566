// One pass of the à-trous filter. Pixels trade light in pairs, and what one gains the other loses, so the picture
// keeps its brightness. Alpha carries the variance that is left.

import package::denoise::strip::{featuresAt, inStrip, indexOf, levelOf, likeness, noisy, squared, strip};

var<storage> rough: array<vec4f>;
var<storage, read_write> smoothed: array<vec4f>;

/// A weight falls to 1/e where a squared difference is this many times its variance.
const NOISE_TOLERANCE = 8.0;
/// Differences below this share of the level may be rounding, on which no weight should turn.
const ROUNDING = 1e-3;

/// The cubic B-spline: 1, 4, 6, 4, 1 sixteenths.
fn tapWeight(offset: i32) -> f32 {
  return select(select(0.0625, 0.25, abs(offset) == 1), 0.375, offset == 0);
}

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2i(at.xy);
  if (!inStrip(pixel)) {
    return;
  }
  let index = indexOf(pixel);
  let own = featuresAt(index);
  let here = rough[index];
  let level = levelOf(here.rgb, own.albedo);
  var light = here.rgb;
  var kept = 1.0;
  var variance = 0.0;
  var squares = 0.0;
  for (var y = -2; y <= 2; y++) {
    for (var x = -2; x <= 2; x++) {
      let tap = pixel + strip.spacing * vec2i(x, y);
      let other = featuresAt(indexOf(tap));
      let there = rough[indexOf(tap)];
      let otherLevel = levelOf(there.rgb, other.albedo);
      let rounding = squared(ROUNDING * (level + otherLevel)) + 1e-20;
      let apart = squared(otherLevel - level) / (NOISE_TOLERANCE * (here.a + there.a) + rounding);
      let trades = inStrip(tap) && any(tap != pixel);
      let share = f32(trades) * tapWeight(x) * tapWeight(y) * likeness(own, other) * exp(-min(apart, 80.0));
      light += share * min(own.albedo, other.albedo) * (otherLevel - level);
      kept -= share;
      variance += share * there.a;
      squares += share * share;
    }
  }
  // Independent taps would leave `squares` of the variance. These have traded before, so its root is taken.
  let left = (variance + kept * here.a) * sqrt(squares + kept * kept);
  smoothed[index] = vec4f(light, select(left, noisy[index].a, strip.isLast != 0u));
}
