// A ray against boxes and triangles. Neither test relies on infinity or NaN.

import package::common::math::{between, greater, largest, lesser, smallest};
import package::common::view::Ray;

/// As in geometry/bvh.ts.
const BOX_SLACK = 0x1p-21f;

/// A ray made ready for boxes. Its origin is moved both ways, which widens every box by the origin's rounding.
struct BoxRay {
  forLow: vec3f,
  forHigh: vec3f,
  inverse: vec3f,
}

fn boxRayOf(ray: Ray) -> BoxRay {
  let slack = BOX_SLACK * largest(abs(ray.origin));
  let least = vec3f(1e-12 * largest(abs(ray.direction)));
  let direction = select(ray.direction, least, abs(ray.direction) < least);
  return BoxRay(ray.origin + slack, ray.origin - slack, 1.0 / direction);
}

/// Where the ray enters (xy) and leaves (zw) each of two boxes, given along each axis as (low, low, high, high).
fn boxSpans(ray: BoxRay, x: vec4f, y: vec4f, z: vec4f, near: f32, far: f32) -> vec4f {
  let tx = (x - vec4f(ray.forLow.xx, ray.forHigh.xx)) * ray.inverse.x;
  let ty = (y - vec4f(ray.forLow.yy, ray.forHigh.yy)) * ray.inverse.y;
  let tz = (z - vec4f(ray.forLow.zz, ray.forHigh.zz)) * ray.inverse.z;
  let first = boxSpan(vec3f(tx.x, ty.x, tz.x), vec3f(tx.z, ty.z, tz.z), ray.inverse, near, far);
  let second = boxSpan(vec3f(tx.y, ty.y, tz.y), vec3f(tx.w, ty.w, tz.w), ray.inverse, near, far);
  return vec4f(first.x, second.x, first.y, second.y);
}

fn boxSpan(toLow: vec3f, toHigh: vec3f, way: vec3f, near: f32, far: f32) -> vec2f {
  let forward = way > vec3f(0.0);
  return vec2f(greater(largest(select(toHigh, toLow, forward)), near), lesser(smallest(select(toLow, toHigh, forward)), far));
}

/// A shear that takes the direction to (0, 0, 1), for vectors multiplied on its left.
fn shearOf(direction: vec3f) -> mat3x3f {
  let size = abs(direction);
  let notX = select(vec3f(0.0, 0.0, 1.0), vec3f(0.0, 1.0, 0.0), size.y >= size.z);
  let axis = select(notX, vec3f(1.0, 0.0, 0.0), size.x >= max(size.y, size.z));
  let along = axis / dot(axis, direction);
  return mat3x3f(axis.zxy - along * dot(axis.zxy, direction), axis.yzx - along * dot(axis.yzx, direction), along);
}

struct Crossing {
  inside: bool,
  /// False for one of two triangles whose shared edge the ray meets exactly, so that a blended one counts once.
  owned: bool,
  front: bool,
  t: f32,
  /// Barycentric, times any factor.
  weights: vec3f,
}

/// The watertight test of Woop, Benthin and Wald: triangles that share an edge compute the same two products for it.
fn crossTriangle(ray: Ray, shear: mat3x3f, a: vec3f, b: vec3f, c: vec3f) -> Crossing {
  let corners = transpose(mat3x3f((a - ray.origin) * shear, (b - ray.origin) * shear, (c - ray.origin) * shear));
  // The products are compared, since a fused multiply and subtract would round only one of them.
  let left = corners[0].yzx * corners[1].zxy;
  let right = corners[1].yzx * corners[0].zxy;
  // The plane gives a far better distance to a large floor than its corners do.
  let normal = cross(b - a, c - a);
  let slope = dot(normal, ray.direction);
  let t = dot(normal, a - ray.origin) / select(slope, 1.0, slope == 0.0);
  let inside = (all(left >= right) != all(left <= right)) & (slope != 0.0);
  let rises = (corners[1].zxy < corners[1].yzx) | ((corners[1].zxy == corners[1].yzx) & (corners[0].zxy > corners[0].yzx));
  let positive = (left > right) | ((left == right) & rises);
  return Crossing(inside, all(positive) == any(positive), slope < 0.0, between(t, smallest(corners[2]), largest(corners[2])), left - right);
}
