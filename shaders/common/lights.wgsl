// The light that arrives at a point. See Lighting and PreparedLight.

import package::common::math::unit;

// In the order of LIGHT_KINDS.
const KIND_DIRECTIONAL = 0u;
const KIND_SPOT = 2u;
const KIND_PATCH = 3u;

const MAX_LIGHTS = 240u;

struct Light {
  position: vec3f,
  kind: u32,
  direction: vec3f,
  coneScale: f32,
  intensity: vec3f,
  coneOffset: f32,
  falloff: vec3f,
}

struct Gradient {
  top: vec3f,
  bottom: vec3f,
}

struct Lighting {
  ambient: vec3f,
  lightCount: u32,
  environment: Gradient,
  surroundings: Gradient,
  lights: array<Light, MAX_LIGHTS>,
}

var<uniform> lighting: Lighting;

const FAR_AWAY = 1e30;

struct Incidence {
  toLight: vec3f,
  distance: f32,
  /// On a surface that faces the light.
  irradiance: vec3f,
}

fn incidence(light: Light, position: vec3f) -> Incidence {
  @if(PLACED_LIGHTS)
  if (light.kind != KIND_DIRECTIONAL) {
    let toLight = unit(light.position - position);
    let r = dot(light.position - position, toLight);
    let offAxis = -dot(light.direction, toLight);
    var strength = 1.0 / max(dot(light.falloff, vec3f(1.0, r, r * r)), 1e-30);
    @if(SPOT_LIGHTS)
    if (light.kind == KIND_SPOT) {
      let fade = saturate(light.coneScale * offAxis + light.coneOffset);
      strength *= fade * fade;
    }
    @if(PATCH_LIGHTS)
    if (light.kind == KIND_PATCH) {
      strength *= max(offAxis, 0.0);
    }
    return Incidence(toLight, r, light.intensity * strength);
  }
  return Incidence(-light.direction, FAR_AWAY, light.intensity);
}

/// The mean radiance, weighted by cosine, that ambient light and the environment bring to a surface.
fn ambientLight(normal: vec3f) -> vec3f {
  return lighting.ambient + mix(lighting.environment.bottom, lighting.environment.top, 0.5 + normal.y / 3.0);
}

/// What a mirrored or refracted ray sees if it hits nothing, or is not traced.
fn surroundings(direction: vec3f) -> vec3f {
  return mix(lighting.surroundings.bottom, lighting.surroundings.top, 0.5 + 0.5 * direction.y);
}
