// Newton's method in one leaf of a parametric surface's tree. The layout is in geometry/epipeds.ts.

import package::common::math::{largest, smallest};
import package::common::view::Ray;
import package::common::warps::frameAround;
import package::generated::surfaces::parametricAt;
import package::trace::primitives::{HIGH_ROW, LOW_ROW, PARAMETER_ROW};
import package::trace::rows::{bvh, floatsAt, matrixAt, steps};

const NODE_ROWS = 5u;
const CELL_ROW = 3u;
const ROLE_ROW = 4u;

const MOST_ITERATIONS = 12u;
/// A step this small, in half widths of the cell, leaves an error of its square.
const SETTLED = 0.004;

/// The point, and its derivatives by u and by v.
fn jetAt(surface: u32, uv: vec2f) -> mat3x3f {
  let f = parametricAt(bvh[surface].y, vec3f(uv, 0.0), 4u * (surface + PARAMETER_ROW));
  return mat3x3f(f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8]);
}

/// A ray's way through a node, in the space where that is the cube from -1 to 1.
struct Passage {
  origin: vec3f,
  direction: vec3f,
  enter: f32,
  leave: f32,
}

fn passageOf(node: u32, ray: Ray, near: f32, far: f32) -> Passage {
  let toCube = matrixAt(node);
  let origin = toCube * vec4f(ray.origin, 1.0);
  let direction = toCube * vec4f(ray.direction, 0.0);
  let inverse = 1.0 / select(direction, vec3f(1e-12), abs(direction) < vec3f(1e-12));
  let middle = -origin * inverse;
  return Passage(origin, direction, max(largest(middle - abs(inverse)), near), min(smallest(middle + abs(inverse)), far));
}

/// A ray that is steeper than any slope in a regular leaf meets it once. One that grazes it may meet it twice, and is
/// solved from both ends. In an irregular leaf the middle is tried as well.
fn startsFor(node: u32, passage: Passage) -> u32 {
  let d = abs(passage.direction);
  return select(select(2u, 1u, d.z > 2.0 * (d.x + d.y)), 3u, floatsAt(node + ROLE_ROW).x > 0.0);
}

struct Root {
  found: bool,
  t: f32,
  uv: vec2f,
  /// The ray runs against the cross product of the derivatives.
  against: bool,
  /// It lies in the leaf's own cell, and not just near it.
  owned: bool,
}

/// The ray has already come `skipped` from its true origin.
fn rootIn(surface: u32, node: u32, ray: Ray, skipped: f32, passage: Passage, start: u32, starts: u32) -> Root {
  let cell = floatsAt(node + CELL_ROW);
  let role = floatsAt(node + ROLE_ROW);
  let ends = vec3f(passage.enter, passage.leave, 0.5 * (passage.enter + passage.leave));
  let first = select(ends[start], clamp(-passage.origin.z / select(1.0, passage.direction.z, starts == 1u), ends.x, ends.y), starts == 1u);
  let guess = clamp((passage.origin.xy + first * passage.direction.xy) / role.zw, vec2f(-0.95), vec2f(0.95));
  var uv = cell.xy + cell.zw * select(guess, vec2f(0.1), start == 2u);
  let low = max(cell.xy - 2.0 * cell.zw, floatsAt(surface + LOW_ROW).xy);
  let high = min(cell.xy + 2.0 * cell.zw, floatsAt(surface + HIGH_ROW).xy);
  // Seen along the ray, the root is where the surface passes through the origin.
  let speed = length(ray.direction);
  let axes = frameAround(ray.direction / speed);
  let origin = ray.origin + first * ray.direction;

  var root = Root();
  var nearestMiss = role.x;
  var iterations = 0u;
  loop {
    let jet = jetAt(surface, uv);
    let seen = transpose(axes) * mat3x3f(jet[0] - origin, jet[1] * cell.z, jet[2] * cell.w);
    let area = seen[1].x * seen[2].y - seen[1].y * seen[2].x;
    let toward = vec2f(seen[2].x * seen[0].y - seen[2].y * seen[0].x, seen[1].y * seen[0].x - seen[1].x * seen[0].y);
    let step = toward / select(area, 1e-30, abs(area) < 1e-30);
    let wanted = uv + cell.zw * clamp(step, vec2f(-1.0), vec2f(1.0));
    let next = clamp(wanted, low, high);
    // A hair past a border still counts, so that a seam has no crack.
    let settled = all(abs(step) < vec2f(SETTLED)) && area != 0.0 && all(abs(wanted - next) <= 1e-6 * (abs(next) + cell.zw));
    // Where the method cannot settle, as on a pole or a crease, the nearest miss within the leaf's slack will do.
    let miss = length(seen[0].xy);
    let t = first + (seen[0].z + select(0.0, dot(step, vec2f(seen[1].z, seen[2].z)), settled)) / speed;
    if (settled || (miss < nearestMiss && (skipped + t) * speed > 32.0 * role.x)) {
      nearestMiss = miss;
      root = Root(true, t, select(uv, next, settled), area < 0.0, all(abs(next - cell.xy) <= cell.zw));
    }
    let isStuck = all(abs(next - uv) < 0.1 * SETTLED * cell.zw);
    uv = next;
    iterations++;
    continuing {
      break if settled || isStuck || iterations == MOST_ITERATIONS;
    }
  }
  steps += iterations;
  return root;
}
