// Colours for the raw values of the views other than `color`, in sRGB.

import package::common::math::largest;
import package::common::srgb::linearToSrgb;
import package::common::view::view;

fn idColor(id: u32) -> vec3f {
  return 0.25 + 0.75 * unpack4x8unorm((id * 0x9e3779b1u) >> 8u).rgb;
}

/// From dark blue through red and yellow to white, as `heat` goes from 0 to 1.
fn heatColor(heat: f32) -> vec3f {
  let blue = max(0.6 - abs(2.0 * heat - 0.3), 4.0 * heat - 3.0);
  return saturate(vec3f(2.2 * heat - 0.1, 2.2 * heat - 0.9, blue));
}

/// `hottest` is the cost that shows white.
fn falseColor(value: vec3f, hottest: f32) -> vec3f {
  var color = value;
  @if(SHOW_DEPTH) { color = 1.0 - 0.85 * saturate((value - view.depthRange.x) / (view.depthRange.y - view.depthRange.x)); }
  @if(SHOW_NORMAL) { color = 0.5 + 0.5 * value; }
  @if(SHOW_ID || SHOW_PATCHES) { color = idColor(u32(value.x)); }
  @if(SHOW_ALBEDO) { color = linearToSrgb(value); }
  @if(SHOW_BACKFACES) { color = value * select(vec3f(-1.0, -0.15, -0.2), vec3f(0.7, 0.75, 0.85), value.x > 0.0); }
  @if(SHOW_COST || SHOW_TILES) { color = heatColor(min(log2(1.0 + value.x) / log2(1.0 + hottest), 1.0)); }
  @if(SHOW_UNSHOT) { color = heatColor(value.x); }
  return saturate(color);
}

/// In linear light: red where a channel is too bright to show, blue where all are too dark, and else a dim grey.
fn rangeColor(light: vec3f) -> vec3f {
  let peak = largest(light);
  let dim = select(vec3f(0.5 * peak), vec3f(0.0, 0.1, 1.0), peak < 0x1p-12f);
  return select(dim, vec3f(1.0, 0.0, 0.0), peak > 1.001);
}
