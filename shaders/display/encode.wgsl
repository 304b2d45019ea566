// From a pixel of the film to display bytes.

import package::common::environment::surroundings;
import package::common::math::{between, greater, positivePart};
import package::common::srgb::srgbToLinear;
import package::common::view::{eyeRay, view};
import package::display::dither::quantise;
import package::display::false_color::{falseColor, rangeColor};
import package::display::palette::paletteColor;
import package::display::tone_map::toneMap;

struct Display {
  /// Premultiplied.
  backgroundTop: vec4f,
  backgroundBottom: vec4f,
  topLevel: vec3f,
  gain: f32,
  hottest: f32,
  /// Pixels from one row of `bytes` to the next.
  stride: u32,
}

var<uniform> display: Display;
var<storage, read_write> bytes: array<u32>;

fn overBackground(surfaces: vec4f, pixel: vec2u) -> vec4f {
  var background = mix(display.backgroundTop, display.backgroundBottom, (f32(pixel.y) + 0.5) / f32(view.size.y));
  @if(PANORAMA) { background = vec4f(surroundings(eyeRay(pixel, vec2f(0.0)).direction), 1.0); }
  return surfaces + background * between(1.0 - surfaces.a, 0.0, 1.0);
}

fn encode(linear: vec4f, pixel: vec2u) -> u32 {
  let exposed = linear.rgb * (display.gain / greater(linear.a, 1e-6));
  var color: vec3f;
  @if(SHOW_COLOR) { color = toneMap(positivePart(exposed)); }
  @if(MARKS_RANGE) { color = rangeColor(exposed); }
  @if(!SHOW_COLOR) { color = srgbToLinear(falseColor(linear.rgb, display.hottest) * f32(any(linear.rgb != vec3f(0.0)))); }

  var encoded: vec4f;
  @if(!PALETTE) { encoded = vec4f(quantise(color, display.topLevel, pixel) / display.topLevel, linear.a); }
  @if(PALETTE) { encoded = vec4f(paletteColor(color, pixel), linear.a); }
  @if(PREMULTIPLY) { encoded = vec4f(encoded.rgb * encoded.a, encoded.a); }
  return pack4x8unorm(encoded);
}

fn byteIndex(pixel: vec2u) -> u32 {
  return (pixel.y - view.bandTop) * display.stride + pixel.x;
}
