// A material's values. See PreparedMaterial.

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
  normalMap: u32,
  /// The most loop turns that its maps take.
  turns: u32,
  reflection: Reflection,
  maps: array<Map, MAX_MAPS>,
}

var<storage> materials: array<MappedMaterial>;
