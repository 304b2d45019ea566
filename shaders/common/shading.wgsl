// The light that leaves a surface, in the parts that a method puts together:
//   glow + the sum of each visible light's share + what the two branches see.

import package::common::branches::{mirrorNormal, sharpness};
import package::common::brdf::brdf;
import package::common::environment::{environmentIn, environmentOn};
import package::common::geometry::instances;
import package::common::lights::{KIND_PATCH, Light, incidence, lighting};
import package::common::material::MODEL_UNLIT;
import package::common::math::{greater, largest, unit, unpackNormal};
import package::common::probe::noteGlow;
import package::common::solution::solvedAt;
import package::common::surface::{Surface, worldNormal};

/// What a surface shows with every light off.
fn glow(surface: Surface, polish: f32) -> vec3f {
  let material = surface.material;
  let lobes = surface.lobes;
  var radiance = lobes.base * lighting.ambient;
  @if(PROBE) var ambient = radiance;
  @if(SOLVED) let around = solvedAt(surface).rgb;
  @if(SOLVED) { radiance += lobes.diffuse * around; }
  @if(ENVIRONMENT) {
    let open = environmentOn(surface.normal);
    @if(!SOLVED) { radiance += lobes.diffuse * open; }
    @if(PHONG || BLINN || PBR || COOK_TORRANCE) {
      let mirrored = reflect(-surface.toEye, mirrorNormal(surface));
      var share = 1.0 - sharpness(surface, polish);
      // What keeps diffuse light from the surface hides the environment from its gloss too.
      @if(SOLVED) { share *= saturate(largest(around) / max(largest(open), 1e-20)); }
      radiance += lobes.gloss * share * environmentIn(mirrored, lobes.roughness);
    }
  }
  @if(MAP_OCCLUSION) { radiance *= max(material.occlusion, 0.0); }
  @if(PROBE && MAP_OCCLUSION) { ambient *= max(material.occlusion, 0.0); }
  @if(PROBE) { noteGlow(ownLight(surface), ambient, radiance); }
  return radiance + ownLight(surface);
}

fn ownLight(surface: Surface) -> vec3f {
  let material = surface.material;
  var radiance = vec3f(0.0);
  @if(EMISSION) { radiance += material.emission * f32(surface.front || material.backEmission != 0u); }
  @if(UNLIT) { radiance += material.color * f32(material.model == MODEL_UNLIT); }
  return radiance;
}

fn reflectedLight(light: Light, surface: Surface, position: vec3f, normal: vec3f, toEye: vec3f) -> vec3f {
  let arriving = incidence(light, position);
  let cosine = greater(dot(normal, arriving.toLight), 0.0);
  var lobes = surface.lobes;
  // The solution holds an emitter's diffuse light, so its patches add only highlights.
  @if(SOLVED && PATCH_LIGHTS) { lobes.diffuse *= f32(light.kind != KIND_PATCH); }
  return brdf(surface.material, lobes, normal, arriving.toLight, toEye) * arriving.irradiance * cosine;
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

/// The share of the surface that is there to be blended over what lies behind it.
fn alphaOf(surface: Surface) -> f32 {
  var alpha = 1.0;
  @if(BLENDS) { alpha = select(1.0, saturate(surface.material.opacity), instances[surface.triangle.instance].blends != 0u); }
  return alpha;
}
