// Where a ray of a volley starts, and the surface that stops it. See prepare/transport.ts.

import package::common::geometry::instances;
import package::common::lights::FAR_AWAY;
import package::common::math::{NONE, unit};
import package::common::random::{FOR_DIRECTION, FOR_SURVIVAL, PAIRS_PER_BOUNCE, sobolPair};
import package::common::samples::pathSample;
import package::common::shading::alphaOf;
import package::common::solution::texelOf;
import package::common::surface::{Surface, surfaceAt, triangleOf};
import package::common::view::Ray;
import package::common::warps::{frameAround, inDisk};
import package::trace::hits::{Hit, Query, triangleAt, weightsOf};
import package::trace::leave::clearance;
import package::trace::stack::exhausted;
import package::trace::traverse::closestHit;

const POINTS_PER_PATCH = 32u;
/// The blended surfaces that a ray may pass before one stops it for sure.
const MOST_VEILS = 8u;
/// A point that comes from weights, not from a ray, is rounded more.
const MARGIN = 4.0;

struct Shot {
  weight: vec3f,
  side: u32,
  first: u32,
  /// Of its first ray, among the volley's.
  start: u32,
}

struct Volley {
  shotCount: u32,
  rayCount: u32,
  /// An index into ARRIVALS, or NONE.
  arrival: u32,
}

var<uniform> volley: Volley;
var<storage> shots: array<Shot>;
var patchPoints: texture_2d<u32>;

/// Takes a pixel's place in choosing random numbers.
var<private> dice: vec2u;

fn draw(pair: u32, bounce: u32) -> vec2f {
  return sobolPair(dice, pathSample, pair + PAIRS_PER_BOUNCE * bounce);
}

/// Chooses the random numbers for one of a shot's rays, and gives the surface where it starts, seen from straight above.
fn begin(shot: Shot, ray: u32) -> Surface {
  dice = vec2u(shot.side, 0u);
  pathSample = shot.first + ray;
  let point = textureLoad(patchPoints, texelOf((shot.side >> 1u) * POINTS_PER_PATCH + pathSample % POINTS_PER_PATCH), 0);
  let triangle = triangleOf(point.x, point.y);
  let weights = bitcast<vec2f>(point.zw);
  let outward = unit(cross(triangle.edges[0], triangle.edges[1])) * instances[point.x].handedness;
  return surfaceAt(triangle, vec3f(1.0 - weights.x - weights.y, weights), select(outward, -outward, (shot.side & 1u) != 0u), mat2x3f());
}

/// The step to the side of a surface that is seen.
fn liftOf(surface: Surface) -> vec3f {
  return MARGIN * clearance(surface, Ray(surface.position, -surface.toEye));
}

fn diffuseRay(surface: Surface) -> Ray {
  let aside = inDisk(draw(FOR_DIRECTION, 0u));
  return Ray(surface.position + liftOf(surface), frameAround(surface.faceNormal) * vec3f(aside, sqrt(max(1.0 - dot(aside, aside), 1e-8))));
}

fn surfaceOn(ray: Ray, hit: Hit) -> Surface {
  return surfaceAt(triangleAt(hit), weightsOf(hit), -ray.direction, mat2x3f());
}

/// A blended surface is there as often as it is opaque.
fn stopOf(ray: Ray, bounce: u32) -> Hit {
  var hit = Hit(NONE, NONE, 0.0, vec3f());
  var veils = 0u;
  loop {
    hit = closestHit(Query(ray, 0.0, FAR_AWAY, false, false, dice, hit));
    var passes = false;
    @if(BLENDS)
    if (hit.instance != NONE && !exhausted && veils < MOST_VEILS) {
      passes = draw(FOR_SURVIVAL, bounce + (veils << 8u)).y >= alphaOf(surfaceOn(ray, hit));
    }
    continuing {
      veils++;
      break if !passes;
    }
  }
  return hit;
}
