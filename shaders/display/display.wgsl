// Puts the background behind the film, and turns it into display bytes.

import package::common::environment::surroundings;
import package::common::film::film;
import package::common::srgb::srgbToLinear;
import package::common::view::{eyeRay, filmIndex, inBand, view};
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

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2u(at.x, at.y + view.bandTop);
  if (!inBand(pixel)) {
    return;
  }
  let surfaces = film[filmIndex(pixel)];
  var background = mix(display.backgroundTop, display.backgroundBottom, (f32(pixel.y) + 0.5) / f32(view.size.y));
  @if(PANORAMA) { background = vec4f(surroundings(eyeRay(pixel, vec2f(0.0)).direction), 1.0); }
  let linear = surfaces + background * saturate(1.0 - surfaces.a);
  @if(KEEP_FILM) { film[filmIndex(pixel)] = linear; }

  var color: vec3f;
  @if(SHOW_COLOR) { color = toneMap(max(linear.rgb, vec3f(0.0)) * (display.gain / max(linear.a, 1e-6))); }
  @if(MARKS_RANGE) { color = rangeColor(linear.rgb * (display.gain / max(linear.a, 1e-6))); }
  @if(!SHOW_COLOR) { color = srgbToLinear(falseColor(linear.rgb, display.hottest) * f32(any(linear.rgb != vec3f(0.0)))); }

  var encoded: vec4f;
  @if(!PALETTE) { encoded = vec4f(quantise(color, display.topLevel, pixel) / display.topLevel, linear.a); }
  @if(PALETTE) { encoded = vec4f(paletteColor(color, pixel), linear.a); }
  @if(PREMULTIPLY) { encoded = vec4f(encoded.rgb * encoded.a, encoded.a); }
  bytes[at.y * display.stride + at.x] = pack4x8unorm(encoded);
}
