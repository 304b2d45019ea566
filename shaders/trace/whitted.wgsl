// Whitted's tree of rays, depth first. It can stop between any two rays and go on in a later dispatch.
// With several samples, each spreads its rays over gloss and over the lights, as in Cook's distributed ray tracing.

import package::common::branches::{Branch, Branches, POLISH, blurOf, blurredBranches, branchesAt, unabsorbed};
import package::common::bulge::bulge;
import package::common::environment::surroundingsIn;
import package::common::geometry::instances;
import package::common::lights::{KIND_PATCH, lighting};
import package::common::material::materials;
import package::common::math::{NONE, largest};
import package::common::probe::{NOTE_LIGHTS, noteShare, noteSurface, noting};
import package::common::random::{FOR_DIRECTION, FOR_LIGHT, PAIRS_PER_BOUNCE, sobolPair};
import package::common::samples::samples;
import package::common::shading::{Eye, alphaOf, glow, lightShare};
import package::common::surface::Surface;
import package::common::view::{cameraEye, cueShare, view};
import package::trace::leave::{clearance, queryOf, shadowQuery, spreadLight, surfaceOf};
import package::trace::paths::{PathRay, chunk, pathIndex, paths, rays};
import package::trace::rows::steps;
import package::trace::stack::exhausted;
import package::trace::traverse::{closestHit, transmittance};

/// Glass doubles the rays at each bounce, so after this many a faint branch is not traced.
const FULL_BOUNCES = 5u;
const FAINT = 0x1p-10f;
/// A blurred ray would find a small highlight seldom, as a speck, so it sees one this many times as rough as its blur.
const HIGHLIGHT_SPREAD = 2.0;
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
}

var<private> current: Sample;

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
    @if(PROBE) {
      noting = path.bounce == 0u && path.passed.x == NONE;
      noteSurface(surface, alpha * (1.0 - faded));
    }
    let weight = path.weight * alpha * (1.0 - faded) * unabsorbed(surface, hit.t * f32(path.bounce > 0u));
    @if(MAPS) { steps += STEPS_PER_SURFACE + materials[instances[hit.instance].material].turns; }
    var clear = vec3f(0.0);
    @if(SHADOWS || BOUNCES) { clear = clearance(surface, query.ray); }
    @if(LIGHTS) { addLights(surface, clear, weight); }
    if (exhausted) {
      return;
    }
    // Once a path is blurred, nothing shows whether the rough surfaces along it reflect the scene.
    let polish = select(chunk.polish, POLISH, path.blur > 0.0);
    current.radiance += weight * glow(surface, polish);
    rays.eyeHits += u32(path.bounce == 0u && path.passed.x == NONE);

    var branches: Branches;
    var onward = PathRay(surface.position + clear, path.bounce + 1u, vec3f(), 0u, weight, 0u, vec2u(NONE), 0.0, path.travelled + hit.t, path.blur);
    @if(BRANCHES && !BLURRING) { branches = branchesAt(surface, polish); }
    @if(BRANCHES && BLURRING) {
      branches = blurredBranches(surface, polish, sobolPair(current.pixel, samples.first, FOR_DIRECTION + PAIRS_PER_BOUNCE * path.bounce));
      onward.blur = max(path.blur, blurOf(surface));
    }
    @if(REFLECTION_MAPS) { current.radiance += weight * branches.mapped; }
    let hidden = alpha * (1.0 - branches.through);
    @if(DEPTH_CUE) { current.radiance += path.weight * hidden * faded * view.cue.rgb; }
    current.coverage += f32(path.bounce == 0u) * path.weight.x * hidden;
    @if(VEILED)
    if (hidden < 1.0) {
      next = PathRay(path.origin, path.bounce, path.direction, 0u, path.weight * (1.0 - hidden), path.waiting, vec2u(hit.instance, hit.triangle), hit.t, path.travelled, path.blur);
    }
    @if(GLASS) { rays.refraction += spawn(onward, branches.refracted, surface.position - clear, &next); }
    @if(BRANCHES) { rays.reflection += spawn(onward, branches.reflected, surface.position + clear, &next); }
  } else if (path.bounce > 0u) {
    current.radiance += path.weight * surroundingsIn(path.direction, path.blur);
  }

  @if((GLASS || VEILED) && BOUNCES)
  if (next.bounce == NONE && next.waiting > 0u) {
    next = paths[pathIndex(current.slot, next.waiting)];
  }
  current.path = next;
  current.advanced = true;
}

fn addLights(met: Surface, clear: vec3f, weight: vec3f) {
  var surface = met;
  @if(BLURRING) { surface.material.roughness = max(met.material.roughness, min(HIGHLIGHT_SPREAD * current.path.blur, 1.0)); }
  let eye = select(Eye(current.path.origin, 1.0), cameraEye(), current.path.bounce == 0u);
  @if(SHADOWS) let origin = surface.position + clear + bulge(surface);
  if (current.path.nextLight < lighting.lightCount) {
    loop {
      var light = lighting.lights[current.path.nextLight];
      // Patches take turns, so that each is taken once in every few samples.
      let stride = select(1u, chunk.patchStride, light.kind == KIND_PATCH);
      var share = vec3f(0.0);
      if (((current.path.nextLight + samples.first) & (stride - 1u)) == 0u) {
        share = lightShare(light, surface, eye) * f32(stride);
      }
      steps += STEPS_PER_LIGHT;
      @if(SHADOWS)
      if (largest(share) > 0.0 && light.radius >= 0.0) {
        @if(SOFT_SHADOWS) {
          let pair = FOR_LIGHT + PAIRS_PER_BOUNCE * (current.path.bounce + (current.path.nextLight << 8u));
          light = spreadLight(light, origin, sobolPair(current.pixel, samples.first >> firstTrailingBit(stride), pair));
        }
        share *= transmittance(shadowQuery(light, origin, current.pixel));
        rays.shadow += u32(!exhausted);
      }
      if (!exhausted) {
        @if(PROBE) { noteShare(NOTE_LIGHTS + current.path.nextLight, share); }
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
fn spawn(onward: PathRay, branch: Branch, origin: vec3f, next: ptr<function, PathRay>) -> u32 {
  var ray = onward;
  ray.origin = origin;
  ray.direction = branch.direction;
  ray.weight *= branch.weight;
  @if(BOUNCES)
  if (ray.bounce <= chunk.bounces && largest(ray.weight) > select(0.0, FAINT, ray.bounce > FULL_BOUNCES)) {
    ray.waiting = (*next).waiting;
    @if(GLASS || VEILED)
    if ((*next).bounce != NONE) {
      ray.waiting++;
      paths[pathIndex(current.slot, ray.waiting)] = *next;
    }
    *next = ray;
    return 1u;
  }
  if (largest(ray.weight) > 0.0) {
    current.radiance += ray.weight * surroundingsIn(ray.direction, ray.blur);
  }
  return 0u;
}
