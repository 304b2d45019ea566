// The light that leaves a surface, in the parts that a method puts together:
//   glow + the sum of each visible light's share + what the two branches see.

import package::common::brdf::{brdf, fresnel};
import package::common::environment::{environmentIn, environmentOn, surroundings};
import package::common::geometry::instances;
import package::common::lights::{Light, incidence, lighting};
import package::common::material::{MODEL_COOK_TORRANCE, MODEL_UNLIT};
import package::common::math::{smallest, unit, unpackNormal};
import package::common::reflection::{hasReflectionMap, reflectionAt};
import package::common::surface::{Surface, worldNormal};

/// What a surface shows with every light off.
fn glow(surface: Surface) -> vec3f {
  let material = surface.material;
  let lobes = surface.lobes;
  var radiance = lobes.base * lighting.ambient;
  @if(ENVIRONMENT) {
    radiance += lobes.diffuse * environmentOn(surface.normal);
    @if(PHONG || BLINN || PBR || COOK_TORRANCE) {
      let mirrored = reflect(-surface.toEye, mirrorNormal(surface));
      radiance += lobes.gloss * (1.0 - sharpness(surface)) * environmentIn(mirrored, lobes.roughness);
    }
  }
  @if(MAP_OCCLUSION) { radiance *= max(material.occlusion, 0.0); }
  @if(EMISSION) { radiance += material.emission * f32(surface.front || material.backEmission != 0u); }
  @if(UNLIT) { radiance += material.color * f32(material.model == MODEL_UNLIT); }
  return radiance;
}

fn reflectedLight(light: Light, surface: Surface, position: vec3f, normal: vec3f, toEye: vec3f) -> vec3f {
  let arriving = incidence(light, position);
  let cosine = max(dot(normal, arriving.toLight), 0.0);
  return brdf(surface.material, surface.lobes, normal, arriving.toLight, toEye) * arriving.irradiance * cosine;
}

/// What one light adds if nothing blocks it. Phong shading lights the point itself.
@if(!FLAT && !GOURAUD)
fn lightShare(light: Light, surface: Surface, eye: Eye) -> vec3f {
  return reflectedLight(light, surface, surface.position, surface.normal, surface.toEye);
}

/// Flat shading lights the middle of the face.
@if(FLAT)
fn lightShare(light: Light, surface: Surface, eye: Eye) -> vec3f {
  let middle = surface.triangle.corner + surface.triangle.edges * vec2f(1.0 / 3.0);
  return reflectedLight(light, surface, middle, surface.faceNormal, toward(eye, middle));
}

/// Gouraud shading lights the corners and blends them.
@if(GOURAUD)
fn lightShare(light: Light, surface: Surface, eye: Eye) -> vec3f {
  let triangle = surface.triangle;
  var radiance = vec3f(0.0);
  for (var i = 0u; i < 3u; i++) {
    let corner = triangle.corner + triangle.edges * vec2f(vec2u(1u, 2u) == vec2u(i));
    let normal = worldNormal(triangle.instance, unpackNormal(triangle.packedNormals[i]), surface.faceNormal);
    radiance += surface.weights[i] * reflectedLight(light, surface, corner, normal, toward(eye, corner));
  }
  return radiance;
}

/// Where a surface is seen from: a point (w = 1), or for a parallel view a direction (w = 0).
alias Eye = vec4f;

fn toward(eye: Eye, position: vec3f) -> vec3f {
  return unit(eye.xyz - position * eye.w);
}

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

/// The share of the microfacets' reflection that is sharp enough to be a mirror's.
fn sharpness(surface: Surface) -> f32 {
  var share = 0.0;
  @if(POLISHED) { share = saturate(1.5 - 10.0 * surface.lobes.roughness) * f32(surface.material.model >= MODEL_COOK_TORRANCE); }
  return share;
}

fn branchesAt(surface: Surface) -> Branches {
  let material = surface.material;
  let normal = mirrorNormal(surface);
  let reflected = Branch(reflect(-surface.toEye, normal), material.mirror + surface.lobes.gloss * sharpness(surface));
  var branches = Branches(reflected, Branch(-surface.toEye, vec3f(0.0)), 0.0, vec3f(0.0));
  @if(GLASS) {
    var thin = material.thin != 0u;
    @if(STRAIGHT_GLASS) { thin = true; }
    let eta = select(material.ior, 1.0 / material.ior, surface.front || thin);
    let reflectance = fresnel(dot(normal, surface.toEye), eta);
    let direction = select(refract(-surface.toEye, normal, eta), -surface.toEye, thin);
    branches.reflected.weight += surface.lobes.clear * reflectance;
    branches.refracted = Branch(direction, material.color * surface.lobes.clear * (1.0 - reflectance));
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

/// The share of the surface that is there to be blended over what lies behind it.
fn alphaOf(surface: Surface) -> f32 {
  var alpha = 1.0;
  @if(BLENDS) { alpha = select(1.0, saturate(surface.material.opacity), instances[surface.triangle.instance].blends != 0u); }
  return alpha;
}

/// What the branches bring when they are not traced.
fn untraced(branches: Branches) -> vec3f {
  var radiance = branches.mapped + branches.reflected.weight * surroundings(branches.reflected.direction);
  @if(GLASS) { radiance += branches.refracted.weight * surroundings(branches.refracted.direction); }
  return radiance;
}
