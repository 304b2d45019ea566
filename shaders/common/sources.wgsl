// What a map holds at a point, and how steeply that changes.

import package::common::ewa::ewa;
import package::common::lookup::Lookup;
import package::common::material::Map;
import package::common::patterns::{formulaAt, formulaSlope};
import package::common::solids::{checks, clouds, dimples, marble, wood};
import package::common::summed_area::summedArea;
import package::common::texture::{Level, detailOf, trilinear};

// In the order of SOURCES and FILTERS.
const SOURCE_PICTURE = 0u;
const SOURCE_CHECKS = 1u;
const SOURCE_WOOD = 2u;
const SOURCE_MARBLE = 3u;
const SOURCE_NOISE = 4u;
const SOURCE_DIMPLES = 5u;
const SOURCE_FORMULA = 6u;
const FILTER_BILINEAR = 1u;
const FILTER_NEAREST = 2u;
const FILTER_SUMMED_AREA = 3u;
const FILTER_EWA = 4u;

/// The switch on where a map's value comes from. Formulas stay out of it, since `slopeAt` would hold a copy of them all.
fn sourceAt(map: Map, lookup: Lookup) -> vec4f {
  @if(SOURCE_CHECKS) if (map.source == SOURCE_CHECKS) { return vec4f(checks(lookup)); }
  @if(SOURCE_WOOD) if (map.source == SOURCE_WOOD) { return vec4f(wood(map, lookup)); }
  @if(SOURCE_MARBLE) if (map.source == SOURCE_MARBLE) { return vec4f(marble(map, lookup)); }
  @if(SOURCE_NOISE) if (map.source == SOURCE_NOISE) { return vec4f(clouds(map, lookup)); }
  @if(SOURCE_DIMPLES) if (map.source == SOURCE_DIMPLES) { return vec4f(dimples(lookup)); }
  var texel = vec4f(1.0);
  @if(SOURCE_PICTURE) { texel = filtered(map, lookup); }
  return texel;
}

fn filtered(map: Map, lookup: Lookup) -> vec4f {
  let picture = Level(map.first, map.size.x, map.size.y, map.encoding);
  let across = lookup.across.xy * vec2f(map.size);
  let down = lookup.down.xy * vec2f(map.size);
  @if(FILTER_SUMMED_AREA)
  if (map.filtering == FILTER_SUMMED_AREA) {
    return summedArea(picture, lookup.at.xy, map.wraps, across, down) * vec4f(vec3f(map.peak), 1.0);
  }
  let sharp = map.filtering == FILTER_NEAREST;
  let detail = detailOf(across, down) * f32(!sharp && map.filtering != FILTER_BILINEAR);
  var texel = trilinear(picture, lookup.at.xy, map.wraps, sharp, detail);
  @if(FILTER_EWA) let widestSquared = max(dot(across, across), dot(down, down));
  // An enlarged picture is smoother without the ellipse.
  @if(FILTER_EWA)
  if (map.filtering == FILTER_EWA && widestSquared > 0.5) {
    texel = mix(texel, ewa(picture, lookup.at.xy, map.wraps, across, down), min(2.0 * widestSquared - 1.0, 1.0));
  }
  return texel;
}

/// What multiplies the material's values. A solid goes from `low` to `high`; a label lies over `low`.
fn valueAt(map: Map, lookup: Lookup) -> vec4f {
  @if(SOURCE_FORMULA) if (map.source == SOURCE_FORMULA) { return formulaAt(map, lookup); }
  var value = sourceAt(map, lookup);
  @if(SOLIDS)
  if (map.source != SOURCE_PICTURE) {
    value = mix(map.low, map.high, value);
  }
  @if(LABELS)
  if (map.label != 0u) {
    value = mix(map.low, map.high * value, lookup.covered * vec4f(value.aaa, 1.0));
  }
  return value;
}

/// The gradient of a bump map's height in the object's own coordinates, by central differences.
fn slopeAt(map: Map, lookup: Lookup, channel: u32) -> vec3f {
  @if(SOURCE_FORMULA) if (map.source == SOURCE_FORMULA) { return formulaSlope(map, lookup); }
  let steps = max(map.steps, 0.5 * max(abs(lookup.across), abs(lookup.down)));
  let taps = select(6u, 4u, map.source == SOURCE_PICTURE || map.source == SOURCE_DIMPLES);
  var rise = vec3f(0.0);
  var tap = 0u;
  loop {
    let way = vec3f(vec3u(tap >> 1u) == vec3u(0u, 1u, 2u)) * select(1.0, -1.0, (tap & 1u) != 0u);
    var moved = lookup;
    moved.at += way * steps;
    rise += way * sourceAt(map, moved)[channel];
    continuing {
      tap++;
      break if tap == taps;
    }
  }
  let perUnit = select(1.0, max(length(transpose(lookup.derivative)[1]), 1e-15), map.relative != 0u);
  return (rise / (2.0 * steps)) * lookup.derivative * (lookup.covered * map.height / perUnit);
}
