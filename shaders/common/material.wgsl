// How a surface reflects the lights, and how it mirrors and refracts. See PreparedMaterial.

import package::common::math::{PI, largest, power, unit};

// In the order of MATERIAL_MODELS.
const MODEL_UNLIT = 0u;
const MODEL_PHONG = 2u;

struct Material {
  color: vec3f,
  model: u32,
  emission: vec3f,
  backEmission: u32,
  specular: vec3f,
  shininess: f32,
  mirror: vec3f,
  transmission: f32,
  ior: f32,
  opacity: f32,
}

var<storage> materials: array<Material>;

/// The diffuse reflectance that mirror and glass leave over.
fn albedo(material: Material) -> vec3f {
  var color = material.color;
  @if(MIRRORS) { color *= 1.0 - largest(material.mirror); }
  @if(GLASS) { color *= 1.0 - material.transmission; }
  @if(UNLIT) { color *= f32(material.model != MODEL_UNLIT); }
  return color;
}

/// Each lobe is scaled to reflect just `specular` of the light that comes along the normal.
fn highlight(material: Material, normal: vec3f, toLight: vec3f, toEye: vec3f) -> f32 {
  let n = material.shininess;
  var cosine = 0.0;
  var scale = 0.0;
  @if(BLINN) {
    cosine = dot(normal, unit(toLight + toEye));
    scale = (n + 2.0) * (n + 4.0) / (8.0 * PI * (n + exp2(-0.5 * min(n, 100.0))));
  }
  @if(PHONG)
  if (material.model == MODEL_PHONG) {
    cosine = dot(reflect(-toLight, normal), toEye);
    scale = (n + 2.0) / (2.0 * PI);
  }
  return scale * power(min(cosine, 1.0), n);
}

fn brdf(material: Material, normal: vec3f, toLight: vec3f, toEye: vec3f) -> vec3f {
  var value = albedo(material) / PI;
  @if(PHONG || BLINN) { value += material.specular * highlight(material, normal, toLight, toEye); }
  return value;
}

/// The share of unpolarised light that a dielectric reflects. `eta` is the near side's index over the far side's.
fn fresnel(cosIn: f32, eta: f32) -> f32 {
  let sinOutSquared = eta * eta * (1.0 - cosIn * cosIn);
  if (sinOutSquared >= 1.0) {
    return 1.0;
  }
  let cosOut = sqrt(1.0 - sinOutSquared);
  let across = (eta * cosIn - cosOut) / (eta * cosIn + cosOut);
  let along = (cosIn - eta * cosOut) / (cosIn + eta * cosOut);
  return 0.5 * (across * across + along * along);
}
