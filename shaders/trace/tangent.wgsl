// The tangent triangle at a point of a true surface. Its UVs are those of the shape's mesh.

import package::common::geometry::{TANGENT, instances};
import package::common::math::{PI, angleOf, largest, unit};
import package::common::surface::Triangle;
import package::trace::implicit::fieldAt;
import package::trace::parametric::jetAt;
import package::trace::primitives::{
  CONE, CSG, CURVED, DISK, FROM_LEAF_ROW, HIGH_ROW, IMPLICIT, LOW_ROW, PARAMETRIC, QUADRIC, QUADRIC_ROW, TOP, TORUS, firstOf, quadraticGradient,
};
import package::trace::rows::{bvh, floatsAt, matrixAt};

/// A point, its UVs, and its derivatives by them.
struct Sheet {
  point: vec3f,
  uv: vec2f,
  byU: vec3f,
  byV: vec3f,
}

/// `point` is in the primitive's space, or holds a parametric surface's u and v.
fn tangentTriangle(instance: u32, row: u32, face: u32, reversed: bool, point: vec3f) -> Triangle {
  let local = sheetAt(row, face, point);
  var corner = local.point;
  var edges = mat2x3f(local.byV, local.byU);
  var flips = reversed;
  @if(EXACT_CSG)
  if (bvh[row].x < CSG && bvh[row].w != 0u) {
    let fromLeaf = matrixAt(row + FROM_LEAF_ROW);
    let linear = mat3x3f(fromLeaf[0], fromLeaf[1], fromLeaf[2]);
    corner = fromLeaf * vec4f(point, 1.0);
    edges = linear * edges;
    flips = reversed != (determinant(linear) < 0.0);
  }
  edges[1] *= select(1.0, -1.0, flips);
  let toWorld = instances[instance].toWorld;
  let indices = vec3u(bitcast<vec2u>(local.uv), TANGENT + u32(flips));
  return Triangle(instance, 0u, indices, toWorld * vec4f(corner, 1.0), mat3x3f(toWorld[0], toWorld[1], toWorld[2]) * edges, vec3u());
}

fn sheetAt(row: u32, face: u32, point: vec3f) -> Sheet {
  @if(EXACT_PARAMETRIC)
  if (bvh[row].x == PARAMETRIC) {
    return parametricSheet(row, point.xy);
  }
  @if(EXACT_BOX || EXACT_DISK || EXACT_CONE || EXACT_QUADRIC || EXACT_IMPLICIT)
  if (face != CURVED || bvh[row].x >= QUADRIC) {
    return boxSheet(row, face, point);
  }
  let kind = bvh[row].x;
  let radius = max(length(point.xz), 1e-6);
  let outward = select(vec3f(0.0, 0.0, 1.0), vec3f(point.x, 0.0, point.z) / radius, radius > 1e-6);
  // v, and the derivative by it of the radius and the height.
  var profile = vec3f(angleOf(vec2f(point.y, radius)) / PI, PI * point.y, -PI * radius);
  @if(EXACT_CONE)
  if (kind == CONE) {
    profile = vec3f(0.5 - point.y, 1.0 - floatsAt(row).z, -1.0);
  }
  @if(EXACT_TORUS)
  if (kind == TORUS) {
    profile = vec3f(fract(angleOf(vec2f(1.0 - radius, point.y)) / (2.0 * PI)), 2.0 * PI * vec2f(point.y, 1.0 - radius));
  }
  let u = 0.5 + angleOf(outward.zx) / (2.0 * PI);
  return Sheet(point, vec2f(u, profile.x), 2.0 * PI * radius * vec3f(outward.z, 0.0, -outward.x), outward * profile.y + vec3f(0.0, profile.z, 0.0));
}

/// As on a side of the box. A quadric's or a formula's curved face takes the side that it faces most.
fn boxSheet(row: u32, given: u32, point: vec3f) -> Sheet {
  let kind = bvh[row].x;
  let low = floatsAt(row + LOW_ROW).xyz;
  let high = floatsAt(row + HIGH_ROW).xyz;
  var face = given;
  var gradient = vec3f(0.0);
  @if(EXACT_QUADRIC || EXACT_IMPLICIT)
  if (face == CURVED) {
    @if(EXACT_QUADRIC) if (kind == QUADRIC) { gradient = quadraticGradient(row, point) + floatsAt(row + QUADRIC_ROW + 2u).xyz; }
    @if(EXACT_IMPLICIT) if (kind == IMPLICIT) { gradient = unit(fieldAt(row, point).yzw); }
    face = firstOf(abs(gradient) == vec3f(largest(abs(gradient))), vec3u(1u, 3u, 5u) + vec3u(gradient < vec3f(0.0)));
  }
  let normal = vec3f(vec3u(face) == vec3u(1u, 3u, 5u)) - vec3f(vec3u(face) == vec3u(2u, 4u, 6u));
  let down = vec3f(0.0, abs(normal.y) - 1.0, normal.y);
  let axes = mat2x3f(cross(normal, down), down);
  let diameter = 2.0 * select(1.0, max(floatsAt(row).z, 1e-6), kind == CONE && face == TOP);
  let size = select(abs((high - low) * axes), vec2f(diameter), kind == CONE || kind == DISK);
  let rise = gradient * axes / max(dot(gradient, normal), 1e-30);
  return Sheet(point, 0.5 + (point - 0.5 * (low + high)) * axes / size, (axes[0] - normal * rise.x) * size.x, (down - normal * rise.y) * size.y);
}

/// v runs down a picture, and up the surface. Where a derivative vanishes, as on a pole, they are taken from beside it.
fn parametricSheet(row: u32, uv: vec2f) -> Sheet {
  let low = floatsAt(row + LOW_ROW).xy;
  let size = floatsAt(row + HIGH_ROW).xy - low;
  let shares = (uv - low) / size;
  let jet = jetAt(row, uv);
  var sides = mat2x3f(jet[1] * size.x, jet[2] * size.y);
  let longer = max(dot(sides[0], sides[0]), dot(sides[1], sides[1]));
  if (length(cross(sides[0], sides[1])) <= 1e-5 * longer) {
    let beside = jetAt(row, uv + size * select(vec2f(3e-4), vec2f(-3e-4), shares > vec2f(0.7)));
    sides = mat2x3f(beside[1] * size.x, beside[2] * size.y);
  }
  return Sheet(jet[0], vec2f(shares.x, 1.0 - shares.y), sides[0], -sides[1]);
}
