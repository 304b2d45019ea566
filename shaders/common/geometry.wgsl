// Meshes and their instances. The host is gpu/scene.ts.

import package::common::math::NONE;

struct Vertex {
  position: vec3f,
  normal: u32,
}

struct Instance {
  toWorld: mat4x3f,
  toObject: mat4x3f,
  firstVertex: u32,
  /// Where the mesh's indices and UVs start in `meshData`. NONE if it has no UVs.
  firstIndex: u32,
  firstUv: u32,
  /// Triangles are numbered through all instances in order, from here for this one.
  firstPrimitive: u32,
  material: u32,
  /// -1 if the transform reverses the winding, else 1.
  handedness: f32,
  doubleSided: u32,
  mask: u32,
}

var<storage> vertices: array<Vertex>;
var<storage> meshData: array<u32>;
var<storage> instances: array<Instance>;

/// A triangle's vertices, counted from its mesh's first.
fn indicesOf(instance: u32, triangle: u32) -> vec3u {
  let at = instances[instance].firstIndex + 3u * triangle;
  return vec3u(meshData[at], meshData[at + 1u], meshData[at + 2u]);
}

fn uvOf(instance: u32, vertex: u32) -> vec2f {
  let first = instances[instance].firstUv;
  if (first == NONE) {
    return vec2f(0.0);
  }
  return bitcast<vec2f>(vec2u(meshData[first + 2u * vertex], meshData[first + 2u * vertex + 1u]));
}
