// The two rays that a mirror, a glass or a polished surface sends on.

import package::common::brdf::fresnel;
import package::common::environment::surroundings;
import package::common::material::MODEL_COOK_TORRANCE;
import package::common::math::smallest;
import package::common::microfacet::SMOOTHEST;
import package::common::reflection::{hasReflectionMap, reflectionAt};
import package::common::surface::Surface;
import package::common::warps::{frameAround, visibleFacet};

/// As in prepare/materials.ts.
const POLISH = 0.05;

struct Branch {
  direction: vec3f,
  weight: vec3f,
}

struct Branches {
  reflected: Branch,
  refracted: Branch,
  /// Where glass is not traced, the share of what lies straight behind it that shows.
  through: f32,
  /// The light from a reflection map, which takes the place of the reflected branch.
  mapped: vec3f,
}

/// Near an outline a smooth normal can face away from the eye, and then only the facet reflects sensibly.
fn mirrorNormal(surface: Surface) -> vec3f {
  return select(surface.faceNormal, surface.normal, dot(surface.normal, surface.toEye) > 0.0);
}

/// The share of the microfacets' reflection that the reflected branch takes. It is whole up to the roughness `polish`.
fn sharpness(surface: Surface, polish: f32) -> f32 {
  var share = 0.0;
  @if(POLISHED) {
    let limit = select(min(polish, POLISH), polish, surface.material.blurs != 0u);
    share = saturate(1.0 + 10.0 * (limit - surface.lobes.roughness)) * f32(surface.material.model >= MODEL_COOK_TORRANCE);
  }
  return share;
}

fn branchesAt(surface: Surface, polish: f32) -> Branches {
  return branchesAbout(surface, polish, mirrorNormal(surface));
}

/// The roughness that spreads a surface's branches, or 0.
fn blurOf(surface: Surface) -> f32 {
  return surface.material.roughness * f32(surface.material.blurs != 0u && surface.material.roughness > SMOOTHEST);
}

/// The branches of one microfacet. A ray that would strike another is folded back, so that no light is lost.
fn blurredBranches(surface: Surface, polish: f32, u: vec2f) -> Branches {
  let blur = blurOf(surface);
  let normal = mirrorNormal(surface);
  let axes = frameAround(normal);
  let facet = axes * visibleFacet(u, surface.toEye * axes, max(blur * blur, 1e-3));
  var branches = branchesAbout(surface, polish, select(normal, facet, blur > 0.0));
  if (blur > 0.0) {
    branches.reflected.direction = folded(branches.reflected.direction, surface.faceNormal);
    // A sheet's far side is smooth, and bends the ray back.
    let out = refract(refract(-surface.toEye, facet, 1.0 / surface.material.ior), normal, surface.material.ior);
    let crosses = surface.material.thin != 0u && dot(out, out) > 0.9 && surface.material.ior >= 1.0;
    branches.refracted.direction = folded(select(branches.refracted.direction, out, crosses), -surface.faceNormal);
  }
  return branches;
}

fn folded(direction: vec3f, side: vec3f) -> vec3f {
  return direction - 2.0 * min(dot(direction, side), 0.0) * side;
}

fn branchesAbout(surface: Surface, polish: f32, normal: vec3f) -> Branches {
  let material = surface.material;
  let reflected = Branch(reflect(-surface.toEye, normal), material.mirror + surface.lobes.gloss * sharpness(surface, polish));
  var branches = Branches(reflected, Branch(-surface.toEye, vec3f(0.0)), 0.0, vec3f(0.0));
  @if(GLASS) {
    var thin = material.thin != 0u;
    @if(STRAIGHT_GLASS) { thin = true; }
    let eta = select(material.ior, 1.0 / material.ior, surface.front || thin);
    var reflectance = fresnel(saturate(dot(normal, surface.toEye)), eta);
    var tint = material.color;
    @if(CONSTANT_WEIGHTS)
    if (material.constantWeights != 0u) {
      reflectance = floor(reflectance);
      tint = vec3f(1.0);
    }
    let direction = select(refract(-surface.toEye, normal, eta), -surface.toEye, thin);
    branches.reflected.weight += surface.lobes.clear * reflectance;
    branches.refracted = Branch(direction, tint * surface.lobes.clear * (1.0 - reflectance) * f32(any(direction != vec3f(0.0))));
    // The grey part of its tint shows the scene, and the rest the surroundings, so one alpha serves all channels.
    @if(STRAIGHT_GLASS) {
      branches.through = min(smallest(branches.refracted.weight), 1.0);
      branches.refracted.weight -= branches.through;
    }
  }
  @if(REFLECTION_MAPS)
  if (hasReflectionMap(surface.triangle.instance)) {
    branches.mapped = branches.reflected.weight * reflectionAt(surface.triangle.instance, reflected.direction);
    branches.reflected.weight = vec3f(0.0);
  }
  return branches;
}

/// What the branches bring when they are not traced.
fn untraced(branches: Branches) -> vec3f {
  var radiance = branches.mapped + branches.reflected.weight * surroundings(branches.reflected.direction);
  @if(GLASS) { radiance += branches.refracted.weight * surroundings(branches.refracted.direction); }
  return radiance;
}

/// The share of light that is left after a distance inside glass, if the ray meets this surface on its way out.
fn unabsorbed(surface: Surface, distance: f32) -> vec3f {
  var share = vec3f(1.0);
  @if(VOLUMES) { share = exp(-min(surface.material.absorption * select(distance, 0.0, surface.front), vec3f(80.0))); }
  return share;
}
