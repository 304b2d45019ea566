// Patterns from 0 to 1 that fill space, with a period of about 1. Each tends to its mean as a pixel grows.

import package::common::lookup::Lookup;
import package::common::material::Map;
import package::common::math::PI;
import package::common::noise::{fade, fbm};

/// The sine of whole turns, to a precision that WGSL does not promise.
fn sineOf(turns: vec4f) -> vec4f {
  let x = PI * (abs(2.0 * fract(turns - 0.25) - 1.0) - 0.5);
  let s = x * x;
  return x * (1.0 - s * (1.0 / 6.0 - s * (1.0 / 120.0 - s * (1.0 / 5040.0 - s * (1.0 / 362880.0 - s / 39916800.0)))));
}

/// Four harmonics, without those that are too fine for the pixel.
fn harmonics(turns: f32, width: f32, strengths: vec4f, phase: f32) -> f32 {
  let kept = vec4f(fade(width), fade(2.0 * width), fade(3.0 * width), fade(4.0 * width));
  return dot(strengths * kept, sineOf(fract(turns) * vec4f(1.0, 2.0, 3.0, 4.0) + phase));
}

fn widthOf(lookup: Lookup) -> f32 {
  return max(length(lookup.across), length(lookup.down));
}

/// The exact mean over a box: a square wave's integral is a triangle wave.
fn checks(lookup: Lookup) -> f32 {
  let width = max(sqrt(lookup.across * lookup.across + lookup.down * lookup.down), vec3f(0x1p-10f));
  let middle = fract(0.5 * lookup.at);
  let signs = 2.0 * (abs(fract(middle - 0.25 * width) - 0.5) - abs(fract(middle + 0.25 * width) - 0.5)) / width;
  return 0.5 - 0.5 * signs.x * signs.y * signs.z;
}

fn clouds(map: Map, lookup: Lookup) -> f32 {
  return saturate(0.5 + fbm(lookup.at, widthOf(lookup), map.octaves, map.gain));
}

/// Veins across x. Their profile is the eighth power of a cosine.
fn marble(map: Map, lookup: Lookup) -> f32 {
  let width = widthOf(lookup);
  let crossing = max(abs(lookup.across.x), abs(lookup.down.x));
  let turns = lookup.at.x + 2.0 * map.turbulence * fbm(0.5 * lookup.at, 0.5 * width, map.octaves, map.gain);
  return (35.0 + harmonics(turns, crossing + 0.7 * map.turbulence * width, vec4f(56.0, 28.0, 8.0, 1.0), 0.25)) / 128.0;
}

/// Rings about y, which darken slowly and end at once. The noise is drawn out along the grain.
fn wood(map: Map, lookup: Lookup) -> f32 {
  let grain = vec3f(1.0, 0.2, 1.0);
  let width = max(length(lookup.across * grain), length(lookup.down * grain));
  let wobble = fbm(0.5 * lookup.at * grain, 0.5 * width, map.octaves, map.gain);
  let turns = length(lookup.at.xz) + map.turbulence * wobble;
  return 0.5 - harmonics(turns, width * (1.0 + 0.2 * map.turbulence), vec4f(0.36, 0.15, 0.07, 0.03), 0.0);
}

/// A product of sines, of longitude and latitude.
fn dimples(lookup: Lookup) -> f32 {
  let sines = sineOf(lookup.at.xyxy);
  return 0.5 + 0.5 * sines.x * sines.y * fade(widthOf(lookup));
}
