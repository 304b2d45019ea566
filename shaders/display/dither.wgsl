// From linear light to display levels, which are evenly spaced in sRGB.

import package::common::srgb::{linearToSrgb, srgbToLinear};

/// A square of values between 0 and 1, which tiles the picture.
struct Thresholds {
  side: u32,
  values: array<f32>,
}

var<storage> thresholds: Thresholds;

fn thresholdAt(pixel: vec2u) -> f32 {
  let cell = pixel % thresholds.side;
  return thresholds.values[cell.y * thresholds.side + cell.x];
}

/// The level to show, from 0 to `top`.
fn quantise(linear: vec3f, top: vec3f, pixel: vec2u) -> vec3f {
  let level = linearToSrgb(linear) * top;
  @if(!DITHER) {
    return floor(level + 0.5);
  }
  @if(DITHER) {
    // The choice between two levels is weighed in linear light, so an area keeps its brightness.
    let below = min(floor(level), top - 1.0);
    let between = mix(srgbToLinear(below / top), srgbToLinear((below + 1.0) / top), thresholdAt(pixel));
    return below + vec3f(linear > between);
  }
}
