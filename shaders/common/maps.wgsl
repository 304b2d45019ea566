// Varies a material over a surface, by its maps and the mesh's colours. See PreparedMap.

import package::common::geometry::{bodyOf, colorAt, instances};
import package::common::lookup::{Spot, lookupOf};
import package::common::material::{MODEL_BLINN, MODEL_PHONG, Map, Material, highlightScaleOf, mapOf, materials, valuesOf};
import package::common::math::largest;
import package::common::samples::maskCell;
import package::common::sources::{SOURCE_FORMULA, slopeAt, valueAt};
import package::common::taps::{Footprint, footprintOf, readFootprint};

// In the order of MAP_TARGETS.
const COLOR = 0u;
const OPACITY = 1u;
const EMISSION = 2u;
const SPECULAR = 3u;
const SHININESS = 4u;
const ROUGHNESS = 5u;
const METALLIC = 6u;
const MIRROR = 7u;
const TRANSMISSION = 8u;
const IOR = 9u;
const NORMAL = 10u;
const OCCLUSION = 11u;
const BUMP = 12u;

fn materialAt(spot: Spot) -> Material {
  let index = bodyOf(spot.instance).material;
  var material = valuesOf(index);
  @if(VERTEX_COLORS)
  if (materials[index].vertexColors != 0u) {
    let color = colorAt(spot.instance, spot.indices, spot.weights);
    material.color *= color.rgb;
    material.opacity *= color.a;
  }
  @if(MAPS) let mapCount = materials[index].mapCount;
  @if(ALIKE_MAPS)
  if (mapCount > 0u) {
    let map = mapOf(index, 0u);
    let footprint = footprintOf(map, lookupOf(map, spot));
    let srgbMaps = materials[index].srgbMaps;
    material = applyAlike(material, footprint, index, vec2u(0u, srgbMaps), true);
    material = applyAlike(material, footprint, index, vec2u(srgbMaps, mapCount), false);
    @if(MAP_SHININESS) { material.highlightScale = highlightScaleOf(material.model, material.shininess); }
  }
  @if(MAPS && !ALIKE_MAPS)
  if (mapCount > 0u) {
    var i = 0u;
    var isComputed = false;
    loop {
      let map = mapOf(index, i);
      let lookup = lookupOf(map, spot);
      var isBump = false;
      @if(MAP_BUMP)
      if (channelFor(map, BUMP) != 0u) {
        isBump = true;
        material.slope = slopeAt(map, lookup, channelFor(map, BUMP) - 1u);
      }
      if (!isBump) {
        material = applyMap(material, map, valueAt(map, lookup));
      }
      @if(SOURCE_FORMULA) { isComputed |= map.source == SOURCE_FORMULA; }
      continuing {
        i++;
        break if i >= mapCount;
      }
    }
    @if(MAP_SHININESS) { material.highlightScale = highlightScaleOf(material.model, material.shininess); }
    @if(SOURCE_FORMULA) if (isComputed) { material = balanced(material); }
  }
  return material;
}

/// Applies a range of a material's maps. See `hasAlikeMaps`.
@if(ALIKE_MAPS)
fn applyAlike(plain: Material, footprint: Footprint, index: u32, range: vec2u, isSrgb: bool) -> Material {
  var material = plain;
  var i = range.x;
  if (i < range.y) {
    loop {
      let map = mapOf(index, i);
      material = applyMap(material, map, readFootprint(footprint, map.first, isSrgb));
      continuing {
        i++;
        break if i >= range.y;
      }
    }
  }
  return material;
}

/// A surface reflects no more light than it receives. The host sees to that, unless formulas give the values.
fn balanced(given: Material) -> Material {
  var material = given;
  if ((given.model == MODEL_PHONG || given.model == MODEL_BLINN) && given.constantWeights == 0u) {
    let share = 1.0 / max(largest(given.color + given.specular), 1.0);
    material.color *= share;
    material.specular *= share;
  }
  return material;
}

/// Opacity alone. A spot with no spread reads the full-size picture, so that a cut edge does not thin out with distance.
fn opacityAt(spot: Spot) -> f32 {
  let index = instances[spot.instance].material;
  var opacity = materials[index].values.opacity;
  @if(VERTEX_COLORS)
  if (materials[index].vertexColors != 0u) {
    opacity *= colorAt(spot.instance, spot.indices, spot.weights).a;
  }
  // A map of opacity is always the first.
  @if(MAP_OPACITY) let map = mapOf(index, 0u);
  @if(MAP_OPACITY)
  if (channelFor(map, OPACITY) != 0u) {
    opacity *= numberFor(map, OPACITY, valueAt(map, lookupOf(map, spot)));
  }
  let cutoff = materials[index].alphaCutoff;
  return select(opacity, f32(opacity >= cutoff), cutoff >= 0.0);
}

/// For an instance that is cut: whether a sample finds the surface there.
fn keepsPoint(spot: Spot, pixel: vec2u, layer: u32) -> bool {
  let opacity = opacityAt(spot);
  var kept = opacity > 0.0;
  @if(RANKED_CUTS) {
    let cell = maskCell(pixel, layer);
    let rank = (instances[spot.instance].ranks[cell >> 3u] >> (4u * (cell & 7u))) & 15u;
    kept = f32(rank) + 0.5 <= 16.0 * opacity;
  }
  return kept;
}

/// 0 if the map leaves this value alone, else 1 to 4 for the channel that it takes.
fn channelFor(map: Map, value: u32) -> u32 {
  return (select(map.channels.x, map.channels.y, value >= 8u) >> (4u * (value & 7u))) & 15u;
}

fn numberFor(map: Map, value: u32, texel: vec4f) -> f32 {
  let chosen = vec4u(channelFor(map, value)) == vec4u(1u, 2u, 3u, 4u);
  return select(1.0, dot(texel, vec4f(chosen)), any(chosen));
}

fn colorFor(map: Map, value: u32, texel: vec4f) -> vec3f {
  return select(vec3f(1.0), texel.rgb, channelFor(map, value) != 0u);
}

fn applyMap(plain: Material, map: Map, texel: vec4f) -> Material {
  var material = plain;
  @if(MAP_COLOR) { material.color *= colorFor(map, COLOR, texel); }
  @if(MAP_OPACITY) { material.opacity *= numberFor(map, OPACITY, texel); }
  @if(MAP_EMISSION) { material.emission *= colorFor(map, EMISSION, texel); }
  @if(MAP_SPECULAR) { material.specular *= colorFor(map, SPECULAR, texel); }
  @if(MAP_SHININESS) { material.shininess *= numberFor(map, SHININESS, texel); }
  @if(MAP_ROUGHNESS) { material.roughness *= numberFor(map, ROUGHNESS, texel); }
  @if(MAP_METALLIC) { material.metallic *= numberFor(map, METALLIC, texel); }
  @if(MAP_MIRROR) { material.mirror *= colorFor(map, MIRROR, texel); }
  @if(MAP_TRANSMISSION) { material.transmission *= numberFor(map, TRANSMISSION, texel); }
  @if(MAP_IOR) { material.ior = max(material.ior * numberFor(map, IOR, texel), 0.1); }
  @if(MAP_OCCLUSION) { material.occlusion += material.occlusionStrength * (numberFor(map, OCCLUSION, texel) - 1.0); }
  @if(MAP_NORMAL)
  if (channelFor(map, NORMAL) != 0u) {
    material.bump = (2.0 * texel.rgb - 1.0) * vec3f(vec2f(material.normalStrength), 1.0);
  }
  return material;
}
