// Where rays start from a surface, and where shadow rays end. Every margin is a bound on rounding, so none has a scale.

import package::common::geometry::{instances, isTangent, vertices};
import package::common::lights::{FAR_AWAY, KIND_DIRECTIONAL, KIND_PATCH, Light, incidence};
import package::common::math::{NONE, largest, unit};
import package::common::random::{FOR_LENS, sobolPair};
import package::common::surface::{Surface, Triangle, surfaceAt};
import package::common::view::{Ray, eyeFootprint, eyeRay, view};
import package::common::warps::{frameAround, inDisk};
import package::trace::hits::{Hit, Query, triangleAt, weightsOf};
import package::trace::paths::PathRay;

/// A few units in the last place of a float.
const ROUNDING = 0x1p-22f;
/// Shadow rays end above a patch by this share of its radius.
const PATCH_CLEARANCE = 1e-2;

/// Through a thin lens, if there is one: all of a sample's rays meet at the depth that is in focus.
fn firstRay(pixel: vec2u, offset: vec2f, sample: u32) -> PathRay {
  var ray = eyeRay(pixel, offset);
  @if(LENS) {
    let aside = mat2x3f(normalize(view.rayDirection[0]), normalize(view.rayDirection[1])) * inDisk(sobolPair(pixel, sample, FOR_LENS)) * view.aperture;
    ray = Ray(ray.origin + aside, ray.direction - aside / view.focus);
  }
  return PathRay(ray.origin, 0u, ray.direction, 0u, vec3f(1.0), 0u, vec2u(NONE), 0.0, 0.0, 0.0);
}

fn queryOf(path: PathRay, pixel: vec2u) -> Query {
  let fromEye = path.bounce == 0u;
  let range = select(vec2f(0.0, FAR_AWAY), vec2f(view.near, view.far), fromEye);
  let passed = Hit(path.passed.x, path.passed.y, path.passedAt, vec3f());
  return Query(Ray(path.origin, path.direction), range.x, range.y, fromEye, false, pixel, passed);
}

fn surfaceOf(ray: PathRay, hit: Hit) -> Surface {
  var surface = surfaceAt(triangleAt(hit), weightsOf(hit), -normalize(ray.direction), footprintOf(ray, hit.t));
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
  let inObject = extentOf(triangle, ray) + magnitudes(instances[triangle.instance].toObject, surface.position);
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

/// The size, in the mesh's space, of the numbers that finding the hit rounded. A true surface is found from the ray's origin.
fn extentOf(triangle: Triangle, ray: Ray) -> vec3f {
  @if(EXACT)
  if (isTangent(triangle.indices)) {
    let toObject = instances[triangle.instance].toObject;
    // A formula rounds at each of its steps.
    @if(EXACT_PARAMETRIC || EXACT_IMPLICIT) let roundings = select(8.0, 64.0, instances[triangle.instance].hasFormula != 0u);
    @if(!EXACT_PARAMETRIC && !EXACT_IMPLICIT) let roundings = 8.0;
    return 2.0 * magnitudes(toObject, ray.origin) + roundings * max(largest(abs(toObject * vec4f(triangle.corner, 1.0))), 1.0);
  }
  let at = instances[triangle.instance].firstVertex + triangle.indices;
  return max(abs(vertices[at.x].position), max(abs(vertices[at.y].position), abs(vertices[at.z].position)));
}

/// The size of the terms that are summed to transform a point.
fn magnitudes(matrix: mat4x3f, point: vec3f) -> vec3f {
  return abs(matrix[0] * point.x) + abs(matrix[1] * point.y) + abs(matrix[2] * point.z) + abs(matrix[3]);
}

/// The light, moved to a point of its disk.
fn spreadLight(light: Light, origin: vec3f, u: vec2f) -> Light {
  var moved = light;
  let axis = select(unit(light.position - origin), light.direction, light.kind == KIND_PATCH || light.kind == KIND_DIRECTIONAL);
  let aside = frameAround(axis) * vec3f(inDisk(u) * light.radius, 0.0);
  moved.position += aside;
  moved.direction = select(light.direction, normalize(light.direction + aside), light.kind == KIND_DIRECTIONAL);
  return moved;
}

fn shadowQuery(light: Light, origin: vec3f, pixel: vec2u) -> Query {
  let arriving = incidence(light, origin);
  var margin = 8.0 * ROUNDING * (largest(abs(light.position)) + arriving.distance);
  @if(PATCH_LIGHTS)
  if (light.kind == KIND_PATCH) {
    margin = (margin + PATCH_CLEARANCE * light.radius) / max(-dot(light.direction, arriving.toLight), 1e-3);
  }
  return Query(Ray(origin, arriving.toLight), 0.0, arriving.distance - margin, false, true, pixel, Hit(NONE, NONE, 0.0, vec3f()));
}
