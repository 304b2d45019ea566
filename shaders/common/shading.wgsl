// The light that leaves a surface, in the parts that a method puts together:
//   glow + the sum of each visible light's share + what the two branches see.

import package::common::lights::{Light, ambientLight, incidence, surroundings};
import package::common::material::{MODEL_UNLIT, Material, albedo, brdf, fresnel};
import package::common::math::{largest, unit, unpackNormal};
import package::common::surface::{Surface, worldNormal};

/// What a surface shows with every light off.
fn glow(surface: Surface) -> vec3f {
  let material = surface.material;
  var radiance = albedo(material) * ambientLight(surface.normal);
  @if(EMISSION) { radiance += material.emission * f32(surface.front || material.backEmission != 0u); }
  @if(UNLIT) { radiance += material.color * f32(material.model == MODEL_UNLIT); }
  return radiance;
}

fn reflectedLight(light: Light, material: Material, position: vec3f, normal: vec3f, toEye: vec3f) -> vec3f {
  let arriving = incidence(light, position);
  let cosine = max(dot(normal, arriving.toLight), 0.0);
  return brdf(material, normal, arriving.toLight, toEye) * arriving.irradiance * cosine;
}

/// What one light adds if nothing blocks it. Phong shading lights the point itself.
@if(!FLAT && !GOURAUD)
fn lightShare(light: Light, surface: Surface, eye: Eye) -> vec3f {
  return reflectedLight(light, surface.material, surface.position, surface.normal, surface.toEye);
}

/// Flat shading lights the middle of the face.
@if(FLAT)
fn lightShare(light: Light, surface: Surface, eye: Eye) -> vec3f {
  let middle = surface.triangle.corner + surface.triangle.edges * vec2f(1.0 / 3.0);
  return reflectedLight(light, surface.material, middle, surface.faceNormal, toward(eye, middle));
}

/// Gouraud shading lights the corners and blends them.
@if(GOURAUD)
fn lightShare(light: Light, surface: Surface, eye: Eye) -> vec3f {
  let triangle = surface.triangle;
  var radiance = vec3f(0.0);
  for (var i = 0u; i < 3u; i++) {
    let corner = triangle.corner + triangle.edges * vec2f(vec2u(1u, 2u) == vec2u(i));
    let normal = worldNormal(triangle.instance, unpackNormal(triangle.packedNormals[i]), surface.faceNormal);
    radiance += surface.weights[i] * reflectedLight(light, surface.material, corner, normal, toward(eye, corner));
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
}

fn branchesAt(surface: Surface) -> Branches {
  let material = surface.material;
  // Near an outline a smooth normal can face away from the eye, and then only the facet reflects sensibly.
  let normal = select(surface.faceNormal, surface.normal, dot(surface.normal, surface.toEye) > 0.0);
  var reflected = Branch(reflect(-surface.toEye, normal), material.mirror);
  var refracted = Branch(-surface.toEye, vec3f(0.0));
  @if(GLASS) {
    let eta = select(material.ior, 1.0 / material.ior, surface.front);
    let clear = material.transmission * (1.0 - largest(material.mirror));
    let reflectance = fresnel(dot(normal, surface.toEye), eta);
    reflected.weight += clear * reflectance;
    refracted = Branch(refract(-surface.toEye, normal, eta), material.color * clear * (1.0 - reflectance));
  }
  return Branches(reflected, refracted);
}

/// What the branches bring when they are not traced.
fn untraced(branches: Branches) -> vec3f {
  return branches.reflected.weight * surroundings(branches.reflected.direction) +
    branches.refracted.weight * surroundings(branches.refracted.direction);
}
