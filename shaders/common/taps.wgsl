// Trilinear filtering for several pictures of one size that lie alike, as a glTF material's mostly do. The texels and
// their weights are found once, and then read from each picture.

import package::common::lookup::Lookup;
import package::common::material::Map;
import package::common::srgb::srgbToLinear;
import package::common::texture::{Level, detailOf, halved, levelOf, quadAt, wordAt};

/// Four texels of one level, counted from the picture's first.
struct Taps {
  offsets: vec4u,
  weights: vec4f,
}

struct Footprint {
  fine: Taps,
  coarse: Taps,
}

fn footprintOf(map: Map, lookup: Lookup) -> Footprint {
  let detail = detailOf(lookup.across.xy * vec2f(map.size), lookup.down.xy * vec2f(map.size));
  let level = levelOf(Level(0u, map.size.x, map.size.y, 0u), u32(detail));
  let uv = lookup.at.xy;
  return Footprint(tapsAt(level, uv, map.wraps, 1.0 - fract(detail)), tapsAt(halved(level), uv, map.wraps, fract(detail)));
}

fn tapsAt(level: Level, uv: vec2f, wraps: vec2u, share: f32) -> Taps {
  let quad = quadAt(level, uv, wraps);
  let places = vec4u(vec4i(quad.low, quad.high));
  let shares = vec4f(1.0 - quad.blend, quad.blend);
  return Taps(level.first + places.yyww * level.width + places.xzxz, share * shares.yyww * shares.xzxz);
}

/// Callers give `isSrgb` as a constant, so that a linear picture pays for no decoding.
fn readFootprint(footprint: Footprint, first: u32, isSrgb: bool) -> vec4f {
  return readTaps(footprint.fine, first, isSrgb) + readTaps(footprint.coarse, first, isSrgb);
}

fn readTaps(taps: Taps, first: u32, isSrgb: bool) -> vec4f {
  let at = first + taps.offsets;
  return mat4x4f(decoded(at.x, isSrgb), decoded(at.y, isSrgb), decoded(at.z, isSrgb), decoded(at.w, isSrgb)) * taps.weights;
}

fn decoded(address: u32, isSrgb: bool) -> vec4f {
  let texel = unpack4x8unorm(wordAt(address));
  return select(texel, vec4f(srgbToLinear(texel.rgb), texel.a), isSrgb);
}
