// A material as the path tracer sees it: three lobes to choose among, and the density with which they give a direction.

import package::common::branches::{blurredBranches, branchesAt, mirrorNormal};
import package::common::brdf::brdf;
import package::common::material::{MODEL_COOK_TORRANCE, MODEL_PHONG};
import package::common::math::{PI, largest, power, unit};
import package::common::microfacet::{ggx, slopeOf, tiltOf};
import package::common::surface::Surface;
import package::common::warps::{aboutPole, frameAround, inLobe, visibleFacet};

/// Leaves all of the microfacets' reflection to the glossy lobe.
const UNPOLISHED = -1.0;

struct Bsdf {
  normal: vec3f,
  /// The chances of the diffuse lobe, the glossy one, and the branches of mirror and glass.
  odds: vec3f,
  /// The highlight on a mirror or a glass stands for what its branch reflects, so here it keeps only this share.
  glossShare: f32,
  /// Constant weights may add up to more than 1, and are brought down by this.
  gain: f32,
  /// Of the GGX facets that are drawn for any highlight but Phong's.
  slope: f32,
}

fn bsdfOf(surface: Surface) -> Bsdf {
  let material = surface.material;
  let lobes = surface.lobes;
  let branching = largest(material.mirror) + lobes.clear;
  var bsdf = Bsdf(mirrorNormal(surface), vec3f(), lobes.opaque, 1.0, slopeOf(lobes.roughness));
  if (material.model > MODEL_COOK_TORRANCE) {
    bsdf.glossShare /= max(lobes.opaque + lobes.clear, 1e-6);
  }
  @if(CONSTANT_WEIGHTS) { bsdf.gain /= select(1.0, max(largest(lobes.diffuse + lobes.gloss) + branching, 1.0), material.constantWeights != 0u); }
  let gloss = largest(lobes.gloss) * select(lobes.opaque, 1.0, material.model >= MODEL_COOK_TORRANCE);
  // A faint highlight gathers its light into few directions, and needs more than its share of the samples.
  let odds = vec3f(largest(lobes.diffuse), sqrt(max(gloss * (gloss + 0.25 * largest(lobes.diffuse)), 0.0)), branching);
  bsdf.odds = odds / max(odds.x + odds.y + odds.z, 1e-20);
  return bsdf;
}

/// For the first two lobes: the BRDF times the cosine, and in w the density.
fn reflectance(surface: Surface, bsdf: Bsdf, toLight: vec3f) -> vec4f {
  let cosine = dot(bsdf.normal, toLight);
  var value = vec4f(surface.lobes.diffuse, bsdf.odds.x * cosine) / PI;
  @if(PHONG || BLINN || PBR || COOK_TORRANCE) {
    let whole = brdf(surface.material, surface.lobes, bsdf.normal, toLight, surface.toEye);
    value = vec4f(mix(value.rgb, whole, bsdf.glossShare), value.w + bsdf.odds.y * glossDensity(surface, bsdf, toLight));
  }
  return select(vec4f(0.0), vec4f(value.rgb * cosine * bsdf.gain, value.w), cosine > 0.0);
}

fn glossDensity(surface: Surface, bsdf: Bsdf, toLight: vec3f) -> f32 {
  @if(PHONG)
  if (surface.material.model == MODEL_PHONG) {
    let n = surface.material.shininess;
    return (n + 1.0) / (2.0 * PI) * power(min(dot(reflect(-toLight, bsdf.normal), surface.toEye), 1.0), n);
  }
  let cosEye = dot(bsdf.normal, surface.toEye);
  let facets = ggx(tiltOf(bsdf.normal, unit(toLight + surface.toEye)), bsdf.slope);
  return 0.5 * facets / (cosEye + sqrt(mix(cosEye * cosEye, 1.0, bsdf.slope * bsdf.slope)));
}

struct Scattered {
  direction: vec3f,
  weight: vec3f,
  /// 0 for a branch, which no light sample could have found.
  density: f32,
  refracts: bool,
  /// The light from a reflection map.
  mapped: vec3f,
}

fn scatter(surface: Surface, bsdf: Bsdf, choice: f32, u: vec2f) -> Scattered {
  @if(MIRRORS || GLASS)
  if (choice < bsdf.odds.z) {
    @if(BLURRING) let branches = blurredBranches(surface, UNPOLISHED, u);
    @if(!BLURRING) let branches = branchesAt(surface, UNPOLISHED);
    let weights = vec2f(largest(branches.reflected.weight), largest(branches.refracted.weight));
    let odds = bsdf.odds.z * weights / max(weights.x + weights.y, 1e-20);
    let refracts = choice < odds.y;
    let weight = select(branches.reflected.weight / max(odds.x, 1e-20), branches.refracted.weight / max(odds.y, 1e-20), refracts);
    let direction = select(branches.reflected.direction, branches.refracted.direction, refracts);
    return Scattered(direction, weight * bsdf.gain, 0.0, refracts, branches.mapped / bsdf.odds.z);
  }
  let axes = frameAround(bsdf.normal);
  var direction = axes * aboutPole(1.0 - sqrt(u.x), u.y);
  @if(PHONG || BLINN || PBR || COOK_TORRANCE)
  if (choice < bsdf.odds.z + bsdf.odds.y) {
    direction = reflect(-surface.toEye, axes * visibleFacet(u, surface.toEye * axes, bsdf.slope));
    @if(PHONG)
    if (surface.material.model == MODEL_PHONG) {
      direction = frameAround(reflect(-surface.toEye, bsdf.normal)) * inLobe(u, surface.material.shininess);
    }
  }
  let value = reflectance(surface, bsdf, direction);
  return Scattered(direction, value.rgb / max(value.w, 1e-20), value.w, false, vec3f(0.0));
}
