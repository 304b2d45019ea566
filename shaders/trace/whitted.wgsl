// Whitted's tree of rays, depth first. It can stop between any two rays and go on in a later dispatch.

import package::common::bulge::bulge;
import package::common::environment::surroundings;
import package::common::geometry::instances;
import package::common::lights::{FAR_AWAY, lighting};
import package::common::material::materials;
import package::common::math::{NONE, largest};
import package::common::shading::{Branch, Branches, Eye, alphaOf, branchesAt, glow, lightShare};
import package::common::surface::Surface;
import package::common::view::{Ray, cameraEye, cueShare, view};
import package::trace::leave::{clearance, shadowQuery, surfaceOf};
import package::trace::paths::{PathRay, chunk, pathIndex, paths};
import package::trace::traverse::{Hit, Query, closestHit, exhausted, steps, transmittance};

/// Glass doubles the rays at each bounce, so after this many a faint branch is not traced.
const FULL_BOUNCES = 5u;
const FAINT = 0x1p-10f;
/// The loop turns of one light's shading, which count against the step budget.
const STEPS_PER_LIGHT = 5u;
/// The same for reading a material, besides its maps' own.
const STEPS_PER_SURFACE = 100u;

/// One sample of one pixel, and what this invocation has found for it.
struct Sample {
  pixel: vec2u,
  slot: u32,
  path: PathRay,
  radiance: vec3f,
  coverage: f32,
  advanced: bool,
  eyeHits: u32,
  reflections: u32,
  refractions: u32,
  shadows: u32,
}

var<private> current: Sample;

fn queryOf(path: PathRay, pixel: vec2u) -> Query {
  let fromEye = path.bounce == 0u;
  let range = select(vec2f(0.0, FAR_AWAY), vec2f(view.near, view.far), fromEye);
  let passed = Hit(path.passed.x, path.passed.y, path.passedAt, vec3f());
  return Query(Ray(path.origin, path.direction), range.x, range.y, fromEye, pixel, passed);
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
    let surface = surfaceOf(path, hit);
    let alpha = alphaOf(surface);
    var faded = 0.0;
    @if(DEPTH_CUE) { faded = cueShare(hit.t) * f32(path.bounce == 0u); }
    let weight = path.weight * alpha * (1.0 - faded);
    @if(MAPS) { steps += STEPS_PER_SURFACE + materials[instances[hit.instance].material].turns; }
    var clear = vec3f(0.0);
    @if(SHADOWS || BOUNCES) { clear = clearance(surface, query.ray); }
    @if(LIGHTS) { addLights(surface, clear, weight); }
    if (exhausted) {
      return;
    }
    current.radiance += weight * glow(surface);
    current.eyeHits += u32(path.bounce == 0u && path.passed.x == NONE);
    var branches: Branches;
    @if(BRANCHES) { branches = branchesAt(surface); }
    @if(REFLECTION_MAPS) { current.radiance += weight * branches.mapped; }
    let hidden = alpha * (1.0 - branches.through);
    @if(DEPTH_CUE) { current.radiance += path.weight * hidden * faded * view.cue.rgb; }
    current.coverage += f32(path.bounce == 0u) * path.weight.x * hidden;
    @if(VEILED)
    if (hidden < 1.0) {
      next = PathRay(path.origin, path.bounce, path.direction, 0u, path.weight * (1.0 - hidden), path.waiting, vec2u(hit.instance, hit.triangle), hit.t, path.travelled);
    }
    @if(GLASS) { current.refractions += spawn(branches.refracted, surface.position - clear, weight, hit.t, &next); }
    @if(BRANCHES) { current.reflections += spawn(branches.reflected, surface.position + clear, weight, hit.t, &next); }
  } else if (path.bounce > 0u) {
    current.radiance += path.weight * surroundings(path.direction);
  }

  @if((GLASS || VEILED) && BOUNCES)
  if (next.bounce == NONE && next.waiting > 0u) {
    next = paths[pathIndex(current.slot, next.waiting)];
  }
  current.path = next;
  current.advanced = true;
}

fn addLights(surface: Surface, clear: vec3f, weight: vec3f) {
  let eye = select(Eye(current.path.origin, 1.0), cameraEye(), current.path.bounce == 0u);
  @if(SHADOWS) let origin = surface.position + clear + bulge(surface);
  if (current.path.nextLight < lighting.lightCount) {
    loop {
      let light = lighting.lights[current.path.nextLight];
      var share = lightShare(light, surface, eye);
      steps += STEPS_PER_LIGHT;
      @if(SHADOWS)
      if (largest(share) > 0.0 && light.shadows != 0u) {
        share *= transmittance(shadowQuery(light, origin, current.pixel));
        current.shadows += u32(!exhausted);
      }
      if (!exhausted) {
        current.radiance += weight * share;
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
fn spawn(branch: Branch, origin: vec3f, share: vec3f, t: f32, next: ptr<function, PathRay>) -> u32 {
  let weight = share * branch.weight;
  @if(BOUNCES) {
    let bounce = current.path.bounce + 1u;
    if (bounce <= chunk.bounces && largest(weight) > select(0.0, FAINT, bounce > FULL_BOUNCES)) {
      var waiting = (*next).waiting;
      @if(GLASS || VEILED)
      if ((*next).bounce != NONE) {
        waiting++;
        paths[pathIndex(current.slot, waiting)] = *next;
      }
      *next = PathRay(origin, bounce, branch.direction, 0u, weight, waiting, vec2u(NONE), 0.0, current.path.travelled + t);
      return 1u;
    }
  }
  current.radiance += weight * surroundings(branch.direction);
  return 0u;
}
