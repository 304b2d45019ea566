// Where rays start from a surface, and where shadow rays end. Every margin is a bound on rounding, so none has a scale.

import package::common::geometry::{instances, vertices};
import package::common::lights::{KIND_PATCH, Light, incidence};
import package::common::math::{NONE, largest, unit};
import package::common::surface::{Surface, surfaceAt, triangleOf};
import package::common::view::{Ray, eyeFootprint};
import package::trace::paths::PathRay;
import package::trace::traverse::{Hit, Query};

/// A few units in the last place of a float.
const ROUNDING = 0x1p-22f;
/// Shadow rays end above a patch by this share of its radius.
const PATCH_CLEARANCE = 1e-3;

fn surfaceOf(ray: PathRay, hit: Hit) -> Surface {
  let weights = hit.weights / (hit.weights.x + hit.weights.y + hit.weights.z);
  var surface = surfaceAt(triangleOf(hit.instance, hit.triangle), weights, -normalize(ray.direction), footprintOf(ray, hit.t));
  // On a large triangle the ray knows the place better than the weights do, and the plane knows the height.
  let reached = ray.origin + hit.t * ray.direction;
  surface.position = reached - surface.faceNormal * dot(surface.faceNormal, reached - surface.triangle.corner);
  return surface;
}

/// After a bounce, a ray is taken to go on widening as the eye ray did.
fn footprintOf(ray: PathRay, t: f32) -> mat2x3f {
  var footprint = eyeFootprint(ray.travelled + t);
  @if(BOUNCES)
  if (ray.bounce > 0u) {
    let across = unit(cross(ray.direction, select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(ray.direction.y) > 0.8)));
    footprint = mat2x3f(across, cross(ray.direction, across)) * length(footprint[0]);
  }
  return footprint;
}

/// The step from a hit to a point that is surely on the side that the ray came from.
fn clearance(surface: Surface, ray: Ray) -> vec3f {
  let triangle = surface.triangle;
  let at = instances[triangle.instance].firstVertex + triangle.indices;
  let corners = max(abs(vertices[at.x].position), max(abs(vertices[at.y].position), abs(vertices[at.z].position)));
  let inObject = corners + magnitudes(instances[triangle.instance].toObject, surface.position);
  let inWorld = magnitudes(instances[triangle.instance].toWorld, inObject);

  // A sliver's normal is the small difference of large products, so its plane is less sure.
  let u = unit(triangle.edges[0]);
  let v = unit(triangle.edges[1]);
  let products = abs(u.yzx * v.zxy) + abs(u.zxy * v.yzx);
  let tilt = dot(products, abs(surface.position - triangle.corner)) / max(length(cross(u, v)), 1e-4);

  // Backing along the ray keeps a hit in a corner from slipping through the other wall.
  let back = 8.0 * (largest(abs(surface.position)) + largest(abs(ray.origin)));
  return ROUNDING * (surface.faceNormal * (dot(abs(surface.faceNormal), inWorld) + tilt) + surface.toEye * back);
}

/// The size of the terms that are summed to transform a point.
fn magnitudes(matrix: mat4x3f, point: vec3f) -> vec3f {
  return abs(matrix[0] * point.x) + abs(matrix[1] * point.y) + abs(matrix[2] * point.z) + abs(matrix[3]);
}

fn shadowQuery(light: Light, origin: vec3f, pixel: vec2u) -> Query {
  let arriving = incidence(light, origin);
  var margin = 8.0 * ROUNDING * (largest(abs(light.position)) + arriving.distance);
  @if(PATCH_LIGHTS)
  if (light.kind == KIND_PATCH) {
    margin = (margin + PATCH_CLEARANCE * sqrt(light.falloff.x)) / max(-dot(light.direction, arriving.toLight), 1e-3);
  }
  return Query(Ray(origin, arriving.toLight), 0.0, arriving.distance - margin, false, pixel, Hit(NONE, NONE, 0.0, vec3f()));
}
