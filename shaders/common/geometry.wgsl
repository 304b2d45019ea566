// Meshes and their instances. The host is gpu/scene.ts.

import package::common::math::{NONE, unpackNormal};

struct Vertex {
  position: vec3f,
  normal: u32,
}

struct Instance {
  toWorld: mat4x3f,
  toObject: mat4x3f,
  /// See OwnSpace.
  ownScale: vec3f,
  ownOffset: vec3f,
  fitCentre: vec3f,
  fitSize: vec3f,
  firstVertex: u32,
  /// Where the mesh's lists start in `meshData`; NONE for one that it lacks.
  firstIndex: u32,
  firstUv: u32,
  firstUv1: u32,
  firstColor: u32,
  firstTangent: u32,
  /// Triangles are numbered through all instances in order, from here for this one.
  firstPrimitive: u32,
  primitives: u32,
  material: u32,
  /// -1 if the transform reverses the winding, else 1.
  handedness: f32,
  doubleSided: u32,
  /// See Coverage. `ranks` has four bits for each cell of the mask.
  mask: u32,
  ranks: vec2u,
  cut: u32,
  blends: u32,
  tints: u32,
  hasFormula: u32,
}

var<storage> vertices: array<Vertex>;
var<storage> meshData: array<u32>;
var<storage> instances: array<Instance>;

/// The members of an instance that each of its triangles needs.
struct Body {
  toWorld: mat4x3f,
  toObject: mat4x3f,
  firstVertex: u32,
  firstIndex: u32,
  firstUvs: vec2u,
  firstTangent: u32,
  firstPrimitive: u32,
  primitives: u32,
  material: u32,
  handedness: f32,
  doubleSided: u32,
}

/// A kernel that HOLDS works through a run of one instance's items, and reads the instance once, into this.
var<private> heldBody: Body;

fn bodyOf(instance: u32) -> Body {
  @if(HOLDS) { return heldBody; }
  @if(!HOLDS) { return readBody(instance); }
}

/// Member by member, so that a compiler can drop the loads that go unused.
fn readBody(instance: u32) -> Body {
  let it = &instances[instance];
  return Body(
    (*it).toWorld, (*it).toObject, (*it).firstVertex, (*it).firstIndex, vec2u((*it).firstUv, (*it).firstUv1), (*it).firstTangent,
    (*it).firstPrimitive, (*it).primitives, (*it).material, (*it).handedness, (*it).doubleSided,
  );
}

/// A triangle's vertices, counted from its mesh's first.
fn indicesOf(instance: u32, triangle: u32) -> vec3u {
  let at = bodyOf(instance).firstIndex + 3u * triangle;
  return vec3u(meshData[at], meshData[at + 1u], meshData[at + 2u]);
}

fn pairAt(first: u32, vertex: u32) -> vec2u {
  return vec2u(meshData[first + 2u * vertex], meshData[first + 2u * vertex + 1u]);
}

/// A point of a true surface gets a tangent triangle, whose edges are its derivatives by v and by u. In place of indices
/// it has the bits of u and v, and then TANGENT, or one more if the second edge is reversed.
const TANGENT = 0xfffffffeu;

fn isTangent(indices: vec3u) -> bool {
  @if(EXACT) { return indices.z >= TANGENT; }
  @if(!EXACT) { return false; }
}

fn uvsOf(instance: u32, indices: vec3u, uvSet: u32) -> mat3x2f {
  @if(EXACT)
  if (isTangent(indices)) {
    let uv = bitcast<vec2f>(indices.xy);
    return mat3x2f(uv, uv + vec2f(0.0, 1.0), uv + vec2f(select(-1.0, 1.0, indices.z == TANGENT), 0.0));
  }
  let firsts = bodyOf(instance).firstUvs;
  let first = select(firsts.x, firsts.y, uvSet == 1u);
  if (first == NONE) {
    return mat3x2f();
  }
  return mat3x2f(
    bitcast<vec2f>(pairAt(first, indices.x)),
    bitcast<vec2f>(pairAt(first, indices.y)),
    bitcast<vec2f>(pairAt(first, indices.z)),
  );
}

fn colorAt(instance: u32, indices: vec3u, weights: vec3f) -> vec4f {
  let first = instances[instance].firstColor;
  if (first == NONE) {
    return vec4f(1.0);
  }
  return mat3x4f(vertexColor(first, indices.x), vertexColor(first, indices.y), vertexColor(first, indices.z)) * weights;
}

fn vertexColor(first: u32, vertex: u32) -> vec4f {
  let packed = pairAt(first, vertex);
  return vec4f(unpack2x16unorm(packed.x), unpack2x16unorm(packed.y));
}

/// In the mesh's space, with the bitangent's sign. Zero if there is none. See `packTangent`.
fn tangentAt(instance: u32, indices: vec3u, weights: vec3f) -> vec4f {
  let first = bodyOf(instance).firstTangent;
  if (first == NONE) {
    return vec4f(0.0);
  }
  let packed = vec3u(meshData[first + indices.x], meshData[first + indices.y], meshData[first + indices.z]);
  let tangent = mat3x3f(unpackNormal(packed.x), unpackNormal(packed.y), unpackNormal(packed.z)) * weights;
  return vec4f(tangent, select(1.0, -1.0, (packed.x & 1u) != 0u)) * f32(all(packed != vec3u(0u)));
}
