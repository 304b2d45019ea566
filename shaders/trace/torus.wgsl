// A ray against a torus. The closed form of a quartic's roots fails in single precision, so they are fenced in:
// the roots of the second derivative part those of the first, which part the quartic's own.

import package::common::lights::FAR_AWAY;
import package::common::view::Ray;
import package::trace::rows::steps;

const TURN_HALVINGS = 16u;
const ROOT_HALVINGS = 24u;

/// The ray starts at its point nearest the centre, and has a direction of unit length.
fn torusSpans(ray: Ray, tube: f32, enter: f32, leave: f32) -> vec4f {
  // A quarter of the quartic's derivative is t³ + p·t + q.
  let p = dot(ray.origin, ray.origin) + 1.0 - tube * tube - 2.0 * dot(ray.direction.xz, ray.direction.xz);
  let q = -2.0 * dot(ray.origin.xz, ray.direction.xz);
  let bends = clamp(sqrt(max(-p / 3.0, 0.0)) * vec2f(-1.0, 1.0), vec2f(enter), vec2f(leave));
  var low = vec3f(enter, bends);
  var high = vec3f(bends, leave);
  for (var i = 0u; i < TURN_HALVINGS; i++) {
    let t = 0.5 * (low + high);
    let isPast = ((t * t + p) * t + q) * vec3f(1.0, -1.0, 1.0) > vec3f(0.0);
    low = select(t, low, isPast);
    high = select(high, t, isPast);
  }

  var before = vec4f(enter, low);
  var after = vec4f(low, leave);
  let startsInside = inTorus(ray, tube, before);
  let crosses = startsInside != vec4(startsInside.yzw, false);
  for (var i = 0u; i < ROOT_HALVINGS; i++) {
    let t = 0.5 * (before + after);
    let isPast = inTorus(ray, tube, t) != startsInside;
    before = select(t, before, isPast);
    after = select(after, t, isPast);
  }
  steps += TURN_HALVINGS + ROOT_HALVINGS;

  // The roots are in order, with gaps. Each gap is closed from the right.
  let roots = 0.5 * (before + after);
  var packed = select(vec4f(FAR_AWAY), vec4f(roots.w, vec3f(FAR_AWAY)), crosses.w);
  packed = select(packed, vec4f(roots.z, packed.xyz), crosses.z);
  packed = select(packed, vec4f(roots.y, packed.xyz), crosses.y);
  return select(packed, vec4f(roots.x, packed.xyz), crosses.x);
}

/// By the distance from the tube's centre line, which is far more precise than the quartic.
fn inTorus(ray: Ray, tube: f32, t: vec4f) -> vec4<bool> {
  let x = ray.origin.x + t * ray.direction.x;
  let y = ray.origin.y + t * ray.direction.y;
  let z = ray.origin.z + t * ray.direction.z;
  let outward = sqrt(x * x + z * z) - 1.0;
  return outward * outward + y * y < vec4f(tube * tube);
}
