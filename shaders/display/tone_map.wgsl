import package::common::math::{between, largest, smallest};

/// Khronos PBR Neutral: colours below 0.76 keep their hue and saturation, less a 4% veil.
fn neutral(color: vec3f) -> vec3f {
  let darkest = min(smallest(color), 0.08);
  let unveiled = color - (darkest - 6.25 * darkest * darkest);
  let peak = largest(unveiled);
  if (peak < 0.76) {
    return unveiled;
  }
  let newPeak = 1.0 - 0.24 * 0.24 / (peak - 0.52);
  return mix(vec3f(newPeak), unveiled * (newPeak / peak), 1.0 / (0.15 * (peak - newPeak) + 1.0));
}

/// Stephen Hill's fit of the ACES film curve. The gain of 1 / 0.6 keeps the mid-tones as bright as the other maps do.
fn aces(color: vec3f) -> vec3f {
  let toAces = mat3x3f(0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
  let toSrgb = mat3x3f(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
  let x = toAces * (min(color, vec3f(1e6)) / 0.6);
  return toSrgb * ((x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081));
}

fn toneMap(color: vec3f) -> vec3f {
  var mapped = color;
  @if(TONE_NEUTRAL) { mapped = neutral(color); }
  @if(TONE_ACES) { mapped = aces(color); }
  return vec3f(between(mapped.r, 0.0, 1.0), between(mapped.g, 0.0, 1.0), between(mapped.b, 0.0, 1.0));
}
