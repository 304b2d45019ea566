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
  /// Negative if it casts no shadow.
  radius: f32,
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
  /// The first word, width and height of the panorama, of its first blurred copy, and of its last.
  sharp: vec3u,
  panoramaGain: f32,
  blurred: vec3u,
  panoramaTurn: f32,
  matte: vec3u,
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
