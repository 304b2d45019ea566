// From linear light to display levels, which are evenly spaced in sRGB.

import package::common::srgb::{linearToSrgb, srgbToLinear};

/// The 4 x 4 Bayer matrix, whose rows are 0 8 2 10 / 12 4 14 6 / 3 11 1 9 / 15 7 13 5.
fn orderedThreshold(pixel: vec2u) -> f32 {
  let diagonal = pixel.x ^ pixel.y;
  let rank = ((diagonal & 1u) << 3u) | ((pixel.y & 1u) << 2u) | (diagonal & 2u) | ((pixel.y & 2u) >> 1u);
  return (f32(rank) + 0.5) / 16.0;
}

/// The level to show, from 0 to `top`.
fn quantise(linear: vec3f, top: f32, pixel: vec2u) -> vec3f {
  let level = linearToSrgb(linear) * top;
  @if(!DITHER) {
    return floor(level + 0.5);
  }
  @if(DITHER) {
    // The choice between two levels is weighed in linear light, so an area keeps its brightness.
    let below = min(floor(level), vec3f(top - 1.0));
    let between = mix(srgbToLinear(below / top), srgbToLinear((below + 1.0) / top), orderedThreshold(pixel));
    return below + vec3f(linear > between);
  }
}
