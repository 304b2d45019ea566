// From a point on a triangle to all that shading needs, in world space.

import package::common::geometry::{indicesOf, instances, uvOf, vertices};
import package::common::material::{Material, materials};
import package::common::math::{unit, unpackNormal};

struct Triangle {
  instance: u32,
  indices: vec3u,
  corner: vec3f,
  /// From `corner` to the other two.
  edges: mat2x3f,
  packedNormals: vec3u,
}

fn triangleOf(instance: u32, triangle: u32) -> Triangle {
  let indices = indicesOf(instance, triangle);
  let at = instances[instance].firstVertex + indices;
  let a = vertices[at.x];
  let b = vertices[at.y];
  let c = vertices[at.z];
  // Edges are subtracted before the transform, which would round away a small triangle's shape.
  let toWorld = instances[instance].toWorld;
  let edges = mat3x3f(toWorld[0], toWorld[1], toWorld[2]) * mat2x3f(b.position - a.position, c.position - a.position);
  return Triangle(instance, indices, toWorld * vec4f(a.position, 1.0), edges, vec3u(a.normal, b.normal, c.normal));
}

struct Surface {
  triangle: Triangle,
  weights: vec3f,
  position: vec3f,
  toEye: vec3f,
  /// Whether the eye sees the front side. Both normals are turned to the side that it sees.
  front: bool,
  faceNormal: vec3f,
  normal: vec3f,
  material: Material,
}

/// `weights` are barycentric. `toEye` is of unit length.
fn surfaceAt(triangle: Triangle, weights: vec3f, toEye: vec3f) -> Surface {
  let outward = unit(cross(triangle.edges[0], triangle.edges[1])) * instances[triangle.instance].handedness;
  let front = dot(outward, toEye) >= 0.0;
  let faceNormal = select(-outward, outward, front);
  let position = triangle.corner + triangle.edges * weights.yz;

  var normal = faceNormal;
  @if(!FLAT) {
    let packed = triangle.packedNormals;
    let normals = mat3x3f(unpackNormal(packed.x), unpackNormal(packed.y), unpackNormal(packed.z));
    normal = worldNormal(triangle.instance, normals * weights, faceNormal);
  }
  let material = materials[instances[triangle.instance].material];
  return Surface(triangle, weights, position, toEye, front, faceNormal, normal, material);
}

/// Carries a mesh's normal into the world, on the same side as `side`.
fn worldNormal(instance: u32, normal: vec3f, side: vec3f) -> vec3f {
  let world = unit((normal * instances[instance].toObject).xyz);
  return select(-world, world, dot(world, side) >= 0.0);
}

fn uvAt(surface: Surface) -> vec2f {
  let instance = surface.triangle.instance;
  let indices = surface.triangle.indices;
  return mat3x2f(uvOf(instance, indices.x), uvOf(instance, indices.y), uvOf(instance, indices.z)) * surface.weights;
}
