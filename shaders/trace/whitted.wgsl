// Whitted's tree of rays, depth first. It can stop between any two rays and go on in a later dispatch.

import package::common::lights::{FAR_AWAY, lighting, surroundings};
import package::common::math::{NONE, largest};
import package::common::shading::{Branch, Eye, branchesAt, glow, lightShare};
import package::common::surface::Surface;
import package::common::view::{Ray, cameraEye, view};
import package::trace::leave::{bulge, clearance, shadowQuery, surfaceOf};
import package::trace::paths::{PathRay, chunk, pathIndex, paths};
import package::trace::traverse::{Query, anyHit, closestHit, exhausted, steps};

/// Glass doubles the rays at each bounce, so after this many a faint branch is not traced.
const FULL_BOUNCES = 5u;
const FAINT = 0x1p-10f;
/// The loop turns of one light's shading, which count against the step budget.
const STEPS_PER_LIGHT = 5u;

/// One sample of one pixel, and what this invocation has found for it.
struct Sample {
  pixel: vec2u,
  slot: u32,
  path: PathRay,
  radiance: vec3f,
  coverage: f32,
  advanced: bool,
  reflections: u32,
  refractions: u32,
  shadows: u32,
}

var<private> current: Sample;

fn queryOf(path: PathRay, pixel: vec2u) -> Query {
  let fromEye = path.bounce == 0u;
  return Query(Ray(path.origin, path.direction), select(0.0, view.near, fromEye), select(FAR_AWAY, view.far, fromEye), fromEye, pixel);
}

/// Adds what the current ray sees and moves on to the next, unless the steps run out first.
fn follow() {
  let path = current.path;
  let query = queryOf(path, current.pixel);
  let hit = closestHit(query);
  if (exhausted) {
    return;
  }
  var next = PathRay();
  next.bounce = NONE;
  next.waiting = path.waiting;

  if (hit.instance != NONE) {
    let surface = surfaceOf(query.ray, hit);
    var clear = vec3f(0.0);
    @if(SHADOWS || BOUNCES) { clear = clearance(surface, query.ray); }
    @if(LIGHTS) { addLights(surface, clear); }
    if (exhausted) {
      return;
    }
    current.radiance += path.weight * glow(surface);
    current.coverage += f32(path.bounce == 0u);
    @if(MIRRORS || GLASS) {
      let branches = branchesAt(surface);
      @if(GLASS) { current.refractions += spawn(branches.refracted, surface.position - clear, &next); }
      current.reflections += spawn(branches.reflected, surface.position + clear, &next);
    }
  } else if (path.bounce > 0u) {
    current.radiance += path.weight * surroundings(path.direction);
  }

  @if(GLASS && BOUNCES)
  if (next.bounce == NONE && next.waiting > 0u) {
    next = paths[pathIndex(current.slot, next.waiting)];
  }
  current.path = next;
  current.advanced = true;
}

fn addLights(surface: Surface, clear: vec3f) {
  let eye = select(Eye(current.path.origin, 1.0), cameraEye(), current.path.bounce == 0u);
  @if(SHADOWS) let origin = surface.position + clear + bulge(surface);
  if (current.path.nextLight < lighting.lightCount) {
    loop {
      let light = lighting.lights[current.path.nextLight];
      var share = lightShare(light, surface, eye);
      steps += STEPS_PER_LIGHT;
      @if(SHADOWS)
      if (largest(share) > 0.0) {
        share *= f32(!anyHit(shadowQuery(light, origin, current.pixel)));
        current.shadows += u32(!exhausted);
      }
      if (!exhausted) {
        current.radiance += current.path.weight * share;
        current.path.nextLight++;
        current.advanced = true;
      }
      continuing {
        break if exhausted | (current.path.nextLight == lighting.lightCount);
      }
    }
  }
  exhausted |= current.path.nextLight < lighting.lightCount;
}

/// Makes a branch the next ray; one that was next has to wait. Returns how many rays that adds.
fn spawn(branch: Branch, origin: vec3f, next: ptr<function, PathRay>) -> u32 {
  let weight = current.path.weight * branch.weight;
  @if(BOUNCES) {
    let bounce = current.path.bounce + 1u;
    if (bounce <= chunk.bounces && largest(weight) > select(0.0, FAINT, bounce > FULL_BOUNCES)) {
      var waiting = (*next).waiting;
      @if(GLASS)
      if ((*next).bounce != NONE) {
        waiting++;
        paths[pathIndex(current.slot, waiting)] = *next;
      }
      *next = PathRay(origin, bounce, branch.direction, 0u, weight, waiting);
      return 1u;
    }
  }
  current.radiance += weight * surroundings(branch.direction);
  return 0u;
}
