// From a point on a triangle to all that shading needs, in world space.

import package::common::brdf::{Lobes, lobesOf};
import package::common::geometry::{bodyOf, indicesOf, instances, isTangent, tangentAt, uvsOf, vertices};
import package::common::lookup::{Spot, lookupOf};
import package::common::maps::materialAt;
import package::common::material::{Material, mapOf, materials};
import package::common::math::{unit, unpackNormal};

struct Triangle {
  instance: u32,
  index: u32,
  indices: vec3u,
  corner: vec3f,
  /// From `corner` to the other two.
  edges: mat2x3f,
  packedNormals: vec3u,
}

fn triangleOf(instance: u32, triangle: u32) -> Triangle {
  let indices = indicesOf(instance, triangle);
  let body = bodyOf(instance);
  let at = body.firstVertex + indices;
  let a = vertices[at.x];
  let b = vertices[at.y];
  let c = vertices[at.z];
  // Edges are subtracted before the transform, which would round away a small triangle's shape.
  let toWorld = body.toWorld;
  let edges = mat3x3f(toWorld[0], toWorld[1], toWorld[2]) * mat2x3f(b.position - a.position, c.position - a.position);
  return Triangle(instance, triangle, indices, toWorld * vec4f(a.position, 1.0), edges, vec3u(a.normal, b.normal, c.normal));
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
  lobes: Lobes,
}

/// `weights` are barycentric. `toEye` is of unit length. `footprint` leads to the rays of the next pixels.
fn surfaceAt(triangle: Triangle, weights: vec3f, toEye: vec3f, footprint: mat2x3f) -> Surface {
  let outward = unit(cross(triangle.edges[0], triangle.edges[1])) * bodyOf(triangle.instance).handedness;
  let front = dot(outward, toEye) >= 0.0;
  let faceNormal = select(-outward, outward, front);
  let position = triangle.corner + triangle.edges * weights.yz;

  var normal = faceNormal;
  @if(!FLAT)
  if (!isTangent(triangle.indices)) {
    let packed = triangle.packedNormals;
    let normals = mat3x3f(unpackNormal(packed.x), unpackNormal(packed.y), unpackNormal(packed.z));
    normal = worldNormal(triangle.instance, normals * weights, faceNormal);
  }
  let spot = spotOf(triangle, weights, spreadOf(triangle, toEye, footprint));
  let material = materialAt(spot);
  @if(MAP_NORMAL && !FLAT && !GOURAUD)
  if (any(material.bump != vec3f(0.0))) {
    let side = select(-1.0, 1.0, front);
    normal = side * unit(tangentFrame(triangle, spot, side * normal) * material.bump);
  }
  @if(MAP_BUMP && !FLAT && !GOURAUD) {
    let slope = worldSlope(triangle, spot, material.slope) * select(-1.0, 1.0, front);
    normal = unit(normal - slope + normal * dot(normal, slope));
  }
  return Surface(triangle, weights, position, toEye, front, faceNormal, normal, material, lobesOf(material, dot(normal, toEye)));
}

fn spotOf(triangle: Triangle, weights: vec3f, spread: mat2x2f) -> Spot {
  var spot = Spot(triangle.instance, triangle.indices, weights, spread, vec3f(), mat2x3f());
  @if(SOLIDS || PROJECTIONS || MAP_BUMP) {
    let toObject = bodyOf(triangle.instance).toObject;
    let scale = instances[triangle.instance].ownScale;
    spot.edges = mat2x3f(toObject * vec4f(triangle.edges[0], 0.0) * scale, toObject * vec4f(triangle.edges[1], 0.0) * scale);
    let corner = instances[triangle.instance].ownOffset + toObject * vec4f(triangle.corner, 1.0) * scale;
    spot.point = corner + spot.edges * weights.yz;
  }
  return spot;
}

/// Bumps grow with the object, so that scaling it leaves their slopes alone.
fn worldSlope(triangle: Triangle, spot: Spot, slope: vec3f) -> vec3f {
  let world = cross(triangle.edges[0], triangle.edges[1]);
  let own = cross(spot.edges[0], spot.edges[1]);
  let growth = sqrt(dot(world, unit(world)) / max(dot(own, unit(own)), 1e-30));
  return (slope * instances[triangle.instance].ownScale * instances[triangle.instance].toObject).xyz * growth;
}

/// Slides a footprint along the ray into the triangle's plane, and measures it in the triangle's edges.
fn spreadOf(triangle: Triangle, toEye: vec3f, footprint: mat2x3f) -> mat2x2f {
  let duals = mat2x3f(cross(toEye, triangle.edges[1]), cross(triangle.edges[0], toEye));
  let area = dot(triangle.edges[0], duals[0]);
  return mat2x2f(footprint[0] * duals, footprint[1] * duals) * (1.0 / max(abs(area), 1e-30));
}

/// A map that lies this thinly on a face, as a projection does on one that it sees edge on, has no axes there.
const COLLAPSED = 1e-4;

/// The axes of a normal map: from the mesh's tangents, or where it has none, from how the map lies on the triangle.
fn tangentFrame(triangle: Triangle, spot: Spot, outward: vec3f) -> mat3x3f {
  let instance = triangle.instance;
  let body = bodyOf(instance);
  let map = mapOf(body.material, materials[body.material].normalMap);
  let given = tangentAt(instance, triangle.indices, spot.weights);
  var along = body.toWorld * vec4f(given.xyz, 0.0);
  var side = given.w * body.handedness;
  if (side == 0.0 || map.placing != 0u) {
    let steps = lookupOf(map, spot).edges;
    let edges = mat2x2f(steps[0].xy, steps[1].xy);
    let area = determinant(edges);
    let winding = sign(area) * f32(abs(area) > COLLAPSED * (dot(edges[0], edges[0]) + dot(edges[1], edges[1])));
    along = triangle.edges * vec2f(edges[1].y, -edges[0].y) * winding;
    // v runs down a picture, and a map's green points up it.
    side = -winding * body.handedness;
  }
  let tangent = unit(along - outward * dot(outward, along));
  return mat3x3f(tangent, cross(outward, tangent) * side, outward);
}

/// Carries a mesh's normal into the world, on the same side as `side`.
fn worldNormal(instance: u32, normal: vec3f, side: vec3f) -> vec3f {
  let world = unit((normal * bodyOf(instance).toObject).xyz);
  return select(-world, world, dot(world, side) >= 0.0);
}

fn uvAt(surface: Surface) -> vec2f {
  return uvsOf(surface.triangle.instance, surface.triangle.indices, 0u) * surface.weights;
}
