// Where a point of a surface falls in a map: by the mesh's UVs, by UVs that a projection makes, or in a solid.

import package::common::geometry::{instances, uvsOf};
import package::common::material::Map;
import package::common::math::{PI, angleOf, largest, unit};

// In the order of PLACINGS.
const PLACING_PLANAR = 1u;
const PLACING_BOX = 2u;
const PLACING_SPHERE = 3u;
const PLACING_CYLINDER = 4u;
const PLACING_SOLID = 5u;

/// A point on a triangle, and how its last two weights change from one pixel to the next.
struct Spot {
  instance: u32,
  indices: vec3u,
  weights: vec3f,
  spread: mat2x2f,
  /// The point and the triangle's edges, in the object's own coordinates.
  point: vec3f,
  edges: mat2x3f,
}

/// A point in a map's space. A picture uses only x and y.
struct Lookup {
  at: vec3f,
  /// The steps to the next pixels.
  across: vec3f,
  down: vec3f,
  /// The steps along the triangle's edges.
  edges: mat2x3f,
  /// The derivative of `at` by the object's own coordinates.
  derivative: mat3x3f,
  /// The share of the pixel that lies on a label.
  covered: f32,
  /// For a formula, the point in the object's own coordinates.
  point: vec3f,
}

fn lookupOf(map: Map, spot: Spot) -> Lookup {
  var lookup = fromUvs(map, spot);
  @if(PROJECTIONS)
  if (map.placing >= PLACING_PLANAR && map.placing <= PLACING_CYLINDER) {
    lookup = projected(map, spot);
  }
  @if(SOLIDS)
  if (map.placing == PLACING_SOLID) {
    lookup = inSolid(map, spot);
  }
  @if(SOURCE_FORMULA) { lookup.point = justUnder(map, spot); }
  lookup.across = lookup.edges * spot.spread[0];
  lookup.down = lookup.edges * spot.spread[1];
  return lookup;
}

fn normalOf(spot: Spot) -> vec3f {
  return unit(cross(unit(spot.edges[0]), unit(spot.edges[1])));
}

/// The part of a map's transform that acts on steps.
fn stepsOf(map: Map) -> mat2x3f {
  return mat2x3f(vec3f(map.transform[0], 0.0), vec3f(map.transform[1], 0.0));
}

fn fromUvs(map: Map, spot: Spot) -> Lookup {
  let uvs = uvsOf(spot.instance, spot.indices, map.uvSet);
  var lookup = Lookup();
  lookup.edges = stepsOf(map) * mat2x2f(uvs[1] - uvs[0], uvs[2] - uvs[0]);
  lookup.at = vec3f(map.transform * vec3f(uvs[0], 1.0), 0.0) + lookup.edges * spot.weights.yz;
  lookup.covered = 1.0;
  @if(MAP_BUMP) {
    let normal = normalOf(spot);
    let duals = mat2x3f(cross(spot.edges[1], normal), cross(normal, spot.edges[0]));
    lookup.derivative = lookup.edges * transpose(duals) * (1.0 / max(dot(spot.edges[0], duals[0]), 1e-30));
  }
  return lookup;
}

fn inSolid(map: Map, spot: Spot) -> Lookup {
  let derivative = mat3x3f(map.toMap[0], map.toMap[1], map.toMap[2]);
  // From just under the surface, since a face often lies on the very border between two checks.
  let under = unit(derivative * normalOf(spot)) * map.inset;
  let at = clamp(map.toMap * vec4f(spot.point, 1.0) - under, vec3f(-1e6), vec3f(1e6));
  return Lookup(at, vec3f(), vec3f(), derivative * spot.edges, derivative, 1.0, vec3f());
}

/// A face often lies just where a formula jumps, and rounding must not choose the side.
fn justUnder(map: Map, spot: Spot) -> vec3f {
  let size = largest(instances[spot.instance].fitSize + abs(spot.point));
  return spot.point - normalOf(spot) * (map.inset * size);
}

/// UVs about (0, 0) with v down, and their gradients. The projection's y is up, and its z faces the viewer.
struct Projected {
  uv: vec2f,
  gradients: mat2x3f,
}

fn projected(map: Map, spot: Spot) -> Lookup {
  let turn = mat3x3f(map.toMap[0], map.toMap[1], map.toMap[2]);
  let point = turn * (spot.point - instances[spot.instance].fitCentre);
  let size = max(mat3x3f(abs(turn[0]), abs(turn[1]), abs(turn[2])) * instances[spot.instance].fitSize, vec3f(1e-15));
  let normal = turn * normalOf(spot);
  var made = Projected(vec2f(), mat2x3f(1.0 / size.x, 0.0, 0.0, 0.0, -1.0 / size.y, 0.0));
  if (map.placing == PLACING_BOX) {
    made.gradients = boxAxes(normal) * (1.0 / largest(size));
  }
  made.uv = point * made.gradients;
  if (map.placing >= PLACING_SPHERE) {
    made = wrapped(made, point, map);
  }

  let uv = (made.uv + 0.5 - map.window.xy) / map.window.zw;
  let toUv = mat2x2f(1.0 / map.window.z, 0.0, 0.0, 1.0 / map.window.w) * transpose(made.gradients) * turn;
  let derivative = stepsOf(map) * toUv;
  var covered = 1.0;
  @if(LABELS)
  if (any(map.window.zw < vec2f(1.0))) {
    let isCap = map.placing == PLACING_CYLINDER && abs(normal.y) > 0.99;
    covered = labelShare(uv, toUv * spot.edges * spot.spread, map.window.zw < vec2f(1.0)) * f32(!isCap);
  }
  return Lookup(vec3f(map.transform * vec3f(uv, 1.0), 0.0), vec3f(), vec3f(), derivative * spot.edges, derivative, covered, vec3f());
}

/// Right and down, on the side of a box that a normal faces most. The weights settle a tie.
fn boxAxes(normal: vec3f) -> mat2x3f {
  let facing = abs(normal) * vec3f(1.0, 1.001, 1.002);
  if (facing.y == largest(facing)) {
    return mat2x3f(1.0, 0.0, 0.0, 0.0, 0.0, sign(normal.y));
  }
  let right = select(vec3f(sign(normal.z), 0.0, 0.0), vec3f(0.0, 0.0, -sign(normal.x)), facing.x > facing.z);
  return mat2x3f(right, vec3f(0.0, -1.0, 0.0));
}

/// Makes u the longitude, and for a sphere, v the latitude.
fn wrapped(flat: Projected, point: vec3f, map: Map) -> Projected {
  var made = flat;
  let radius = max(length(point.xz), 1e-6 * abs(point.y) + 1e-15);
  let outward = point.xz / radius;
  made.uv.x = fract(angleOf(point.zx) / (2.0 * PI) - map.facing + 0.5) - 0.5;
  made.gradients[0] = vec3f(outward.y, 0.0, -outward.x) / (2.0 * PI * radius);
  if (map.placing == PLACING_SPHERE) {
    made.uv.y = -angleOf(vec2f(radius, point.y)) / PI;
    made.gradients[1] = vec3f(outward.x * point.y, -radius, outward.y * point.y) / (PI * (radius * radius + point.y * point.y));
  }
  return made;
}

/// How much of a pixel lies within 0 to 1, on the axes that have a border.
fn labelShare(uv: vec2f, steps: mat2x2f, bordered: vec2<bool>) -> f32 {
  let width = max(sqrt(steps[0] * steps[0] + steps[1] * steps[1]), vec2f(1e-3));
  let shares = select(vec2f(1.0), saturate(uv / width + 0.5) - saturate((uv - 1.0) / width + 0.5), bordered);
  return shares.x * shares.y;
}
