// The next root of a formula along a ray. Intervals prove stretches empty, or prove that the formula only rises or only
// falls there; then a change of sign is one root, and Newton's method finds it.

import package::common::lights::FAR_AWAY;
import package::common::math::{largest, smallest};
import package::common::view::Ray;
import package::generated::surfaces::{implicitAt, implicitOver};
import package::trace::primitives::{HIGH_ROW, LOW_ROW, PARAMETER_ROW};
import package::trace::rows::{bvh, floatsAt, steps};

/// The shortest stretch, as a share of the box's diagonal. It doubles with every few dozen tried, which bounds the work.
const SHORTEST = 0x1p-14f;
const TRIES_PER_DOUBLING = 48.0;
const MOST_ITERATIONS = 24u;

/// The value, and then the gradient.
fn fieldAt(surface: u32, point: vec3f) -> vec4f {
  let f = implicitAt(bvh[surface].y, point, 4u * (surface + PARAMETER_ROW));
  return vec4f(f[0], f[1], f[2], f[3]);
}

/// A ray's progress through the box. Its origin is the point nearest the middle, and its direction is of unit length.
struct March {
  ray: Ray,
  /// The original ray's parameter is (start + t) / speed.
  start: f32,
  speed: f32,
  size: f32,
  t: f32,
  end: f32,
  value: f32,
  stride: f32,
  tries: f32,
}

fn marchOf(surface: u32, whole: Ray, near: f32, far: f32) -> March {
  let low = floatsAt(surface + LOW_ROW).xyz;
  let high = floatsAt(surface + HIGH_ROW).xyz;
  let speed = length(whole.direction);
  let direction = whole.direction / speed;
  let start = dot(0.5 * (low + high) - whole.origin, direction);
  let ray = Ray(whole.origin + start * direction, direction);
  let inverse = 1.0 / select(direction, vec3f(1e-12), abs(direction) < vec3f(1e-12));
  let a = (low - ray.origin) * inverse;
  let b = (high - ray.origin) * inverse;
  let size = distance(low, high);
  let t = clamp(max(largest(min(a, b)), near * speed - start), -size, size);
  let end = min(smallest(max(a, b)), min(far, 1e18) * speed - start);
  return March(ray, start, speed, size, t, end, fieldAt(surface, ray.origin + t * direction).x, size / 8.0, 0.0);
}

/// Moves past the next root, and returns it; or FAR_AWAY.
fn nextRoot(surface: u32, march: ptr<function, March>) -> f32 {
  let ray = (*march).ray;
  var before = vec2f((*march).t, (*march).value);
  var after = before;
  var stride = (*march).stride;
  var tries = (*march).tries;
  var crosses = false;
  if (before.x < (*march).end) {
    loop {
      before = after;
      let t = min(before.x + stride, (*march).end);
      let a = ray.origin + before.x * ray.direction;
      let b = ray.origin + t * ray.direction;
      let f = implicitOver(bvh[surface].y, min(a, b), max(a, b), 4u * (surface + PARAMETER_ROW));
      let slopes = along(f[1], ray.direction.x) + along(f[2], ray.direction.y) + along(f[3], ray.direction.z);
      let value = fieldAt(surface, b).x;
      // From both ends, the steepest slopes cannot reach zero between them.
      let steepest = max(-slopes.x, slopes.y) * (t - before.x);
      let isClear = f[0].x > 0.0 || f[0].y < 0.0 || abs(before.y + value) > 1.001 * steepest;
      let isDecided = isClear || slopes.x > 0.0 || slopes.y < 0.0 || stride <= SHORTEST * (*march).size * exp2(floor(tries / TRIES_PER_DOUBLING));
      after = select(before, vec2f(t, value), isDecided);
      crosses = (before.y < 0.0) != (after.y < 0.0);
      stride *= select(0.5, 1.5, isDecided);
      tries += 1.0;
      steps++;
      continuing {
        break if crosses || after.x >= (*march).end;
      }
    }
  }
  (*march).t = after.x;
  (*march).value = after.y;
  (*march).stride = stride;
  (*march).tries = tries;
  if (!crosses) {
    return FAR_AWAY;
  }
  return rootBetween(surface, ray, before, after, 2e-7 * (*march).size);
}

fn along(range: vec2f, factor: f32) -> vec2f {
  return select(range, range.yx, factor < 0.0) * factor;
}

/// Each end is a place and the value there. A step that would leave them is a halving instead.
fn rootBetween(surface: u32, ray: Ray, before: vec2f, after: vec2f, tolerance: f32) -> f32 {
  var ends = vec2f(before.x, after.x);
  var t = mix(ends.x, ends.y, saturate(before.y / (before.y - after.y)));
  var iterations = 0u;
  loop {
    let f = fieldAt(surface, ray.origin + t * ray.direction);
    ends = select(vec2f(ends.x, t), vec2f(t, ends.y), (f.x < 0.0) == (before.y < 0.0));
    let slope = dot(f.yzw, ray.direction);
    let newton = t - f.x / select(slope, 1e-18, abs(slope) < 1e-18);
    let next = select(0.5 * (ends.x + ends.y), newton, newton >= ends.x && newton <= ends.y);
    let isSettled = abs(next - t) <= tolerance;
    t = next;
    iterations++;
    continuing {
      break if isSettled || iterations == MOST_ITERATIONS;
    }
  }
  steps += iterations;
  return t;
}
