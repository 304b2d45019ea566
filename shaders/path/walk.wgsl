// One step of a path: find the next surface, add the light that it gives and gets, and choose the way on.

import package::common::branches::unabsorbed;
import package::common::bulge::bulge;
import package::common::environment::{along, surroundings};
import package::common::geometry::{instances, isTangent};
import package::common::lights::lighting;
import package::common::material::materials;
import package::common::math::{NONE, largest};
import package::common::probe::{NOTE_EMISSION, NOTE_ENVIRONMENT, NOTE_LIGHTS, noteShare, noteSurface, noting};
import package::common::random::{FOR_CHOICES, FOR_DIRECTION, FOR_LIGHT, FOR_SURVIVAL, PAIRS_PER_BOUNCE, sobolPair};
import package::common::samples::pathSample;
import package::common::shading::{Eye, alphaOf, lightShare, ownLight};
import package::common::surface::Surface;
import package::common::view::{Ray, cameraEye, cueShare, view};
import package::path::bsdf::{Bsdf, bsdfOf, reflectance, scatter};
import package::path::sources::{Source, drawSource, lampDensity, skyDensity};
import package::trace::hits::{Hit, Query};
import package::trace::leave::{ROUNDING, clearance, queryOf, shadowQuery, spreadLight, surfaceOf};
import package::trace::paths::{PathRay, chunk, rays};
import package::trace::rows::steps;
import package::trace::stack::exhausted;
import package::trace::traverse::{closestHit, transmittance};

/// The most directional, point and spot lights that one surface takes. Of more, it takes a spread.
const LIGHTS_AT_ONCE = 4u;
const BOUNCES_BEFORE_ROULETTE = 2u;
/// The loop turns of one step besides its rays and maps, which count against the step budget.
const STEPS_PER_SURFACE = 100u;

struct Walk {
  /// `nextLight` counts the blended surfaces passed, and `blur` is 1 once the path has left a matte or glossy lobe.
  ray: PathRay,
  /// Of the pixel's samples so far: light, and coverage.
  sum: vec4f,
  /// With which the ray's direction was drawn, or 0 if no light sample could have found it.
  density: f32,
  sample: u32,
}

var<private> walk: Walk;

/// Changes nothing if the steps run out. A path that has ended has a bounce of NONE.
fn extend(pixel: vec2u) {
  let ray = walk.ray;
  let query = queryOf(ray, pixel);
  let hit = closestHit(query);
  if (exhausted) {
    return;
  }
  if (hit.instance == NONE) {
    walk.sum += vec4f(tamed(ray.weight * escaped(ray), ray.bounce > 1u), 0.0);
    walk.ray.bounce = NONE;
    return;
  }
  let surface = surfaceOf(ray, hit);
  let pairs = PAIRS_PER_BOUNCE * (ray.bounce + (ray.nextLight << 8u));
  let survival = sobolPair(pixel, pathSample, pairs + FOR_SURVIVAL);
  steps += STEPS_PER_SURFACE;
  @if(MAPS) { steps += materials[instances[hit.instance].material].turns; }
  @if(BLENDS)
  if (survival.y >= alphaOf(surface)) {
    walk.ray.passed = vec2u(hit.instance, hit.triangle);
    walk.ray.passedAt = hit.t;
    walk.ray.nextLight++;
    return;
  }

  var faded = 0.0;
  @if(DEPTH_CUE) { faded = cueShare(hit.t) * f32(ray.bounce == 0u); }
  let weight = ray.weight * (1.0 - faded) * unabsorbed(surface, hit.t * f32(ray.bounce > 0u));
  @if(PROBE) {
    noting = ray.bounce == 0u;
    noteSurface(surface, 1.0 - faded);
    noteShare(NOTE_EMISSION, emitted(surface, ray.origin, hit, walk.density));
  }
  var light = faded * view.cue.rgb + tamed(weight * emitted(surface, ray.origin, hit, walk.density), ray.bounce > 1u);
  var next = PathRay();
  next.bounce = NONE;

  // The ray from the last surface only looks for lamps, which that surface's light sample has left a share to.
  if (ray.bounce <= chunk.bounces) {
    let bsdf = bsdfOf(surface);
    let clear = clearance(surface, query.ray);
    let origin = surface.position + clear + bulge(surface);
    let choices = sobolPair(pixel, pathSample, pairs + FOR_CHOICES);
    let onLight = sobolPair(pixel, pathSample, pairs + FOR_LIGHT);
    var direct = vec3f(0.0);
    @if(LAMPS || PANORAMA) { direct += fromSources(surface, bsdf, origin, pixel, choices.y, onLight); }
    @if(PROBE) { noteShare(NOTE_ENVIRONMENT, direct); }
    @if(LIGHTS) { direct += fromLights(surface, origin, pixel, survival.y, onLight) * bsdf.gain; }
    if (exhausted) {
      return;
    }
    let scattered = scatter(surface, bsdf, choices.x, sobolPair(pixel, pathSample, pairs + FOR_DIRECTION));
    light += tamed(weight * (direct + scattered.mapped), ray.bounce > 0u);

    let onward = weight * scattered.weight;
    let chance = select(f32(largest(onward) > 0.0), saturate(2.0 * largest(onward)), ray.bounce >= BOUNCES_BEFORE_ROULETTE);
    if (survival.x < chance) {
      let start = select(origin, surface.position + select(clear, -clear, scattered.refracts), scattered.density == 0.0);
      let blur = max(ray.blur, f32(scattered.density > 0.0));
      next = PathRay(start, ray.bounce + 1u, scattered.direction, 0u, onward / chance, 0u, vec2u(NONE), 0.0, ray.travelled + hit.t, blur);
      walk.density = scattered.density;
      rays.refraction += u32(scattered.refracts);
      rays.reflection += u32(!scattered.refracts);
    }
  }
  rays.eyeHits += u32(ray.bounce == 0u);
  walk.sum += vec4f(light, f32(ray.bounce == 0u));
  walk.ray = next;
}

/// The firefly clamp, for light that has bounced more than once.
fn tamed(light: vec3f, indirect: bool) -> vec3f {
  return light * select(1.0, chunk.brightest / max(largest(light), chunk.brightest), indirect);
}

/// Veach's power heuristic: the share of a sample with this density, where the other way of drawing it has `rival`.
fn powerShare(density: f32, rival: f32) -> f32 {
  let ratio = min(rival / max(density, 1e-20), 1e9);
  return 1.0 / (1.0 + ratio * ratio);
}

/// The eye's background is the display's to add. A background lights nothing, so only mirrors and glass see it.
fn escaped(ray: PathRay) -> vec3f {
  var radiance = surroundings(ray.direction) * f32(ray.bounce > 0u);
  @if(PANORAMA)
  if (walk.density > 0.0) {
    radiance *= powerShare(walk.density, skyDensity(ray.direction));
  }
  @if(!PANORAMA) { radiance = select(radiance, along(lighting.environment, ray.direction.y), ray.blur > 0.0); }
  return radiance;
}

/// What a ray finds of a surface's own light. It was drawn with this density, or 0 if no light sample could have found it.
fn emitted(surface: Surface, origin: vec3f, hit: Hit, density: f32) -> vec3f {
  var radiance = ownLight(surface);
  @if(LAMPS)
  if (density > 0.0 && largest(radiance) > 0.0) {
    let cosine = dot(surface.faceNormal, surface.toEye);
    let rival = lampDensity(hit.instance, isTangent(surface.triangle.indices), origin, surface.faceNormal, hit.t, cosine);
    let emission = surface.material.emission * f32(surface.front || surface.material.backEmission != 0u);
    radiance -= emission * (1.0 - powerShare(density, rival));
  }
  return radiance;
}

/// The shadow ray to a point on a source, which stops just short of it.
fn sourceQuery(source: Source, origin: vec3f, pixel: vec2u) -> Query {
  let margin = 64.0 * ROUNDING * (largest(abs(origin)) + source.distance) / max(source.cosine, 1e-3);
  return Query(Ray(origin, source.toLight), 0.0, source.distance - margin, false, false, pixel, Hit());
}

/// Glass blocks these, since a path through it can find them.
fn fromSources(surface: Surface, bsdf: Bsdf, origin: vec3f, pixel: vec2u, choice: f32, u: vec2f) -> vec3f {
  let source = drawSource(origin, choice, u);
  let value = reflectance(surface, bsdf, source.toLight);
  var light = value.rgb * source.radiance * (powerShare(source.density, value.w) / max(source.density, 1e-20));
  if (largest(light) > 0.0) {
    light *= transmittance(sourceQuery(source, origin, pixel));
    rays.shadow++;
  }
  return light;
}

/// No path can find these lights, so they shine straight through glass, as in the ray tracer.
fn fromLights(surface: Surface, origin: vec3f, pixel: vec2u, choice: f32, u: vec2f) -> vec3f {
  let taken = min(lighting.lightCount, LIGHTS_AT_ONCE);
  let stride = f32(lighting.lightCount) / f32(taken);
  // The same number chose whether a blended surface is there, and so is low wherever it is.
  let start = choice / alphaOf(surface);
  var sum = vec3f(0.0);
  var i = 0u;
  loop {
    let index = select(min(u32((f32(i) + start) * stride), lighting.lightCount - 1u), i, stride == 1.0);
    var light = lighting.lights[index];
    var share = lightShare(light, surface, select(Eye(walk.ray.origin, 1.0), cameraEye(), walk.ray.bounce == 0u));
    @if(SHADOWS)
    if (largest(share) > 0.0 && light.radius >= 0.0) {
      @if(SOFT_SHADOWS) { light = spreadLight(light, origin, u); }
      share *= transmittance(shadowQuery(light, origin, pixel));
      rays.shadow++;
    }
    @if(PROBE) { noteShare(NOTE_LIGHTS + index, share * stride * bsdfOf(surface).gain); }
    sum += share * stride;
    continuing {
      i++;
      break if i == taken;
    }
  }
  return sum;
}
