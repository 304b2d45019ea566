// A material's values. See PreparedMaterial.

// In the order of MATERIAL_MODELS.
const MODEL_UNLIT = 0u;
const MODEL_PHONG = 2u;
const MODEL_COOK_TORRANCE = 4u;

const MAX_MAPS = 12u;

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
  roughness: f32,
  metallic: f32,
  occlusion: f32,
  occlusionStrength: f32,
  gaussianFacets: u32,
  thin: u32,
}

/// One reading of a picture, which may multiply several values.
struct Map {
  transform: mat3x2f,
  size: vec2u,
  wraps: vec2u,
  /// Four bits for each value: see `channelFor`.
  channels: vec2u,
  first: u32,
  encoding: u32,
  filtering: u32,
  uvSet: u32,
}

struct MappedMaterial {
  values: Material,
  vertexColors: u32,
  /// Negative if there is none.
  alphaCutoff: f32,
  mapCount: u32,
  normalMap: u32,
  maps: array<Map, MAX_MAPS>,
}

var<storage> materials: array<MappedMaterial>;
