// A material's values. See PreparedMaterial.

import package::common::math::PI;

// In the order of MATERIAL_MODELS.
const MODEL_UNLIT = 0u;
const MODEL_PHONG = 2u;
const MODEL_BLINN = 3u;
const MODEL_COOK_TORRANCE = 4u;

const MAX_MAPS = 13u;

/// As at one point of a surface.
struct Material {
  color: vec3f,
  model: u32,
  emission: vec3f,
  backEmission: u32,
  specular: vec3f,
  shininess: f32,
  mirror: vec3f,
  transmission: f32,
  indexReal: vec3f,
  ior: f32,
  indexImaginary: vec3f,
  opacity: f32,
  /// The normal in tangent space, or zero where no map bends it.
  bump: vec3f,
  normalStrength: f32,
  /// The gradient of a bump map's height, in the object's own coordinates.
  slope: vec3f,
  roughness: f32,
  metallic: f32,
  occlusion: f32,
  occlusionStrength: f32,
  gaussianFacets: u32,
  thin: u32,
  blurs: u32,
  constantWeights: u32,
  absorption: vec3f,
  /// Follows from `shininess`, and is not stored.
  highlightScale: f32,
}

/// One reading of a picture, a solid or a formula, which may multiply several values. See PreparedMap.
struct Map {
  transform: mat3x2f,
  size: vec2u,
  wraps: vec2u,
  /// Four bits for each value: see `channelFor`.
  channels: vec2u,
  /// Where a picture's texels start, or a formula's parameters.
  first: u32,
  encoding: u32,
  filtering: u32,
  uvSet: u32,
  toMap: mat4x3f,
  window: vec4f,
  low: vec4f,
  high: vec4f,
  steps: vec3f,
  height: f32,
  relative: u32,
  source: u32,
  placing: u32,
  label: u32,
  facing: f32,
  inset: f32,
  peak: f32,
  octaves: u32,
  gain: f32,
  turbulence: f32,
  limits: vec2f,
  /// Which of the generated functions it reads.
  pattern: u32,
}

struct Reflection {
  /// Each is the four members of a Level.
  faces: array<vec4u, 6>,
  turn: vec2f,
  gain: f32,
  /// 0 if there is no map.
  faceCount: u32,
}

struct MappedMaterial {
  values: Material,
  vertexColors: u32,
  /// Negative if there is none.
  alphaCutoff: f32,
  mapCount: u32,
  /// How many of the maps are sRGB pictures.
  srgbMaps: u32,
  normalMap: u32,
  /// The most loop turns that its maps take.
  turns: u32,
  reflection: Reflection,
  maps: array<Map, MAX_MAPS>,
}

var<storage> materials: array<MappedMaterial>;

/// See `heldBody`.
var<private> heldValues: Material;

/// Before any map varies them.
fn valuesOf(material: u32) -> Material {
  @if(HOLDS) { return heldValues; }
  @if(!HOLDS) { return readValues(material); }
}

/// Member by member, as `readBody` does.
fn readValues(material: u32) -> Material {
  let it = &materials[material].values;
  return Material(
    (*it).color, (*it).model, (*it).emission, (*it).backEmission, (*it).specular, (*it).shininess,
    (*it).mirror, (*it).transmission, (*it).indexReal, (*it).ior, (*it).indexImaginary, (*it).opacity,
    (*it).bump, (*it).normalStrength, (*it).slope, (*it).roughness, (*it).metallic, (*it).occlusion,
    (*it).occlusionStrength, (*it).gaussianFacets, (*it).thin, (*it).blurs, (*it).constantWeights, (*it).absorption,
    highlightScaleOf((*it).model, (*it).shininess),
  );
}

/// Makes a lobe reflect just `specular` of the light that comes along the normal.
fn highlightScaleOf(model: u32, n: f32) -> f32 {
  var scale = 0.0;
  @if(BLINN) { scale = (n + 2.0) * (n + 4.0) / (8.0 * PI * (n + exp2(-0.5 * min(n, 100.0)))); }
  @if(PHONG) { scale = select(scale, (n + 2.0) / (2.0 * PI), model == MODEL_PHONG); }
  return scale;
}

@if(SOLIDS || PROJECTIONS || LABELS || MAP_BUMP)
fn mapOf(material: u32, index: u32) -> Map {
  return materials[material].maps[index];
}

/// A picture that lies by UVs needs few of the members.
@if(!(SOLIDS || PROJECTIONS || LABELS || MAP_BUMP))
fn mapOf(material: u32, index: u32) -> Map {
  let stored = &materials[material].maps[index];
  var map = Map();
  map.transform = (*stored).transform;
  map.size = (*stored).size;
  map.wraps = (*stored).wraps;
  map.channels = (*stored).channels;
  map.first = (*stored).first;
  map.encoding = (*stored).encoding;
  map.filtering = (*stored).filtering;
  map.uvSet = (*stored).uvSet;
  map.peak = (*stored).peak;
  return map;
}
