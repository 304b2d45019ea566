// The stretches of a ray that lie inside a primitive. See geometry/exact.ts.

import package::common::lights::FAR_AWAY;
import package::common::math::{largest, smallest};
import package::common::view::Ray;
import package::trace::rows::{bvh, floatsAt};
import package::trace::torus::torusSpans;

// In the order of PRIMITIVE_KINDS.
const SPHERE = 0u;
const DISK = 2u;
const CONE = 3u;
const TORUS = 4u;
const QUADRIC = 5u;
const CSG = 6u;
const PARAMETRIC = 7u;
const IMPLICIT = 8u;

/// A primitive's rows in `bvh`, from gpu/trace/shapes.ts. The first has its kind, whether it is capped, its proportion,
/// and for a leaf of a CSG solid, 1, or 3 if it is shown.
const LOW_ROW = 1u;
const HIGH_ROW = 2u;
const QUADRIC_ROW = 3u;
const TO_LEAF_ROW = 6u;
const FROM_LEAF_ROW = 9u;
const PRIMITIVE_ROWS = 12u;
/// In place of the quadric, for a surface with formulas. See gpu/trace/formulas.ts.
const PARAMETER_ROW = 3u;

/// A face is the curved one, or 1 + 2·axis for the high side of the primitive's box and one more for the low side.
const CURVED = 0u;
const TOP = 3u;

/// The ray enters at x and z, and leaves at y and w. What does not happen is FAR_AWAY.
struct Spans {
  t: vec4f,
  faces: vec4u,
}

const NO_SPANS = Spans(vec4f(FAR_AWAY), vec4u(CURVED));

fn spansOf(row: u32, ray: Ray) -> Spans {
  let kind = bvh[row].x;
  let speed = length(ray.direction);
  let direction = ray.direction / speed;
  @if(EXACT_SPHERE)
  if (kind == SPHERE) {
    let middle = -dot(ray.origin, direction);
    let nearest = ray.origin + middle * direction;
    let halfSquared = 1.0 - dot(nearest, nearest);
    let t = (middle + sqrt(max(halfSquared, 0.0)) * vec2f(-1.0, 1.0)) / speed;
    return Spans(vec4f(select(vec2f(FAR_AWAY), t, halfSquared > 0.0), FAR_AWAY, FAR_AWAY), vec4u(CURVED));
  }
  @if(EXACT_DISK)
  if (kind == DISK) {
    return diskSpans(ray, floatsAt(row).z);
  }
  var spans = NO_SPANS;
  @if(EXACT_BOX || EXACT_CONE || EXACT_TORUS || EXACT_QUADRIC) {
    // From the ray's point nearest the shape, the equations lose nothing to the eye's distance.
    let low = floatsAt(row + LOW_ROW).xyz;
    let high = floatsAt(row + HIGH_ROW).xyz;
    let start = dot(0.5 * (low + high) - ray.origin, direction);
    spans = boxedSpans(row, Ray(ray.origin + start * direction, direction), low, high);
    spans.t = select((spans.t + start) / speed, spans.t, spans.t == vec4f(FAR_AWAY));
  }
  return spans;
}

/// A ray that meets the disk from below counts as leaving.
fn diskSpans(ray: Ray, innerRadius: f32) -> Spans {
  let t = -ray.origin.y / select(ray.direction.y, 1e-20, abs(ray.direction.y) < 1e-20);
  let radius = length(clamp(ray.origin.xz + t * ray.direction.xz, vec2f(-2.0), vec2f(2.0)));
  let crossing = select(vec2f(-FAR_AWAY, t), vec2f(t, FAR_AWAY), ray.direction.y < 0.0);
  return Spans(vec4f(select(vec2f(FAR_AWAY), crossing, radius <= 1.0 && radius >= innerRadius), FAR_AWAY, FAR_AWAY), vec4u(TOP));
}

/// The inside of the curved surface, cut to the box.
fn boxedSpans(row: u32, ray: Ray, low: vec3f, high: vec3f) -> Spans {
  let inverse = 1.0 / select(ray.direction, vec3f(1e-12), abs(ray.direction) < vec3f(1e-12));
  let falls = inverse < vec3f(0.0);
  let entries = (select(low, high, falls) - ray.origin) * inverse;
  let exits = (select(high, low, falls) - ray.origin) * inverse;
  let enter = largest(entries);
  let leave = smallest(exits);
  if (enter >= leave) {
    return NO_SPANS;
  }
  var inside = quadricSpans(row, ray);
  @if(EXACT_TORUS)
  if (bvh[row].x == TORUS) {
    inside = torusSpans(ray, floatsAt(row).z, enter, leave);
  }
  let entered = firstOf(entries == vec3f(enter), vec3u(2u, 4u, 6u) - vec3u(falls));
  let left = firstOf(exits == vec3f(leave), vec3u(1u, 3u, 5u) + vec3u(falls));
  let t = clamp(inside, vec4f(enter), vec4f(leave));
  var faces = select(vec4u(CURVED), vec4u(entered), inside < vec4f(enter));
  faces = select(faces, vec4u(left), inside > vec4f(leave));
  return Spans(select(vec4f(FAR_AWAY), t, t.xxzz < t.yyww), faces);
}

fn firstOf(chosen: vec3<bool>, values: vec3u) -> u32 {
  return select(select(values.z, values.y, chosen.y), values.x, chosen.x);
}

/// Of the terms of second degree.
fn quadraticGradient(row: u32, p: vec3f) -> vec3f {
  let mixed = floatsAt(row + QUADRIC_ROW + 1u).xyz;
  return 2.0 * floatsAt(row + QUADRIC_ROW).xyz * p + mixed * p.yzx + mixed.zxy * p.zxy;
}

/// Along the ray the quadric is a·t² + 2b·t + c.
fn quadricSpans(row: u32, ray: Ray) -> vec4f {
  let linear = floatsAt(row + QUADRIC_ROW + 2u);
  let gradient = quadraticGradient(row, ray.origin);
  let bend = 0.5 * dot(quadraticGradient(row, ray.direction), ray.direction);
  let a = select(bend, 1e-18, abs(bend) < 1e-18);
  let b = 0.5 * dot(gradient + linear.xyz, ray.direction);
  let c = dot(0.5 * gradient + linear.xyz, ray.origin) + linear.w;
  let discriminant = b * b - a * c;
  if (discriminant <= 0.0) {
    return vec4f(select(FAR_AWAY, -FAR_AWAY, a < 0.0), FAR_AWAY, FAR_AWAY, FAR_AWAY);
  }
  // The two terms have one sign, so nothing cancels.
  let q = -b - select(1.0, -1.0, b < 0.0) * sqrt(discriminant);
  let roots = vec2f(min(q / a, c / q), max(q / a, c / q));
  return select(vec4f(-FAR_AWAY, roots, FAR_AWAY), vec4f(roots, FAR_AWAY, FAR_AWAY), a > 0.0);
}
