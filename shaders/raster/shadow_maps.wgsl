// How much of a light reaches a surface, by the z-buffers that were drawn from it. See ShadowPlan.

import constants::SHADOW_TAPS;
import package::common::lights::{Light, incidence};
import package::common::math::largest;
import package::common::surface::Surface;

const MAX_SHADOW_MAPS = 48u;
const MAX_LIGHTS = 240u;

struct Shadows {
  toClip: array<mat4x4f, MAX_SHADOW_MAPS>,
  /// For each light, its first map and how many it has.
  places: array<vec4u, MAX_LIGHTS>,
  size: f32,
}

var<uniform> shadows: Shadows;
/// The first word of a texel is a Visible's nearness.
var shadowMaps: texture_2d_array<u32>;

/// A surface is taken to be tilted from the light by no more than the angle with this cosine.
const STEEPEST = 0.12;

/// `point` is on the smooth surface. A texel shadows it only if it is nearer than the face's own plane is there.
fn unshadowed(index: u32, light: Light, surface: Surface, point: vec3f) -> f32 {
  let place = shadows.places[index];
  if (place.y == 0u) {
    return 1.0;
  }
  let toLight = incidence(light, point).toLight;
  let layer = place.x + select(0u, cubeFace(-toLight), place.y > 1u);
  let toClip = shadows.toClip[layer];
  let rows = transpose(toClip);

  // One texel off the face, it clears the neighbours that fold toward it.
  let texel = dot(rows[3], vec4f(point, 1.0)) * inverseSqrt(dot(rows[0].xyz, rows[0].xyz));
  let clip = toClip * vec4f(point + surface.faceNormal * texel, 1.0);
  if (any(abs(clip.xy) >= vec2f(0.5 * shadows.size * clip.w))) {
    return 1.0;
  }
  let seen = clip.xyz / clip.w;
  let nearing = dot(rows[2].xyz - seen.z * rows[3].xyz, toLight) / clip.w;
  let tilt = vec2f(dot(surface.faceNormal, normalize(rows[0].xyz)), dot(surface.faceNormal, normalize(rows[1].xyz)));
  let rise = -tilt * (texel * nearing / max(dot(surface.faceNormal, toLight), STEEPEST));

  let centre = seen.xy + 0.5 * shadows.size;
  let first = floor(centre) - f32(SHADOW_TAPS / 2);
  var tap = first;
  var lit = 0.0;
  loop {
    let offset = tap + 0.5 - centre;
    let word = textureLoad(shadowMaps, vec2i(clamp(tap, vec2f(0.0), vec2f(shadows.size - 1.0))), layer, 0).x;
    let weights = tapWeights(abs(offset));
    lit += weights.x * weights.y * f32(bitcast<f32>(word) <= max(seen.z + max(dot(rise, offset), 0.0), 0.0));
    continuing {
      tap = select(vec2f(tap.x + 1.0, tap.y), vec2f(first.x, tap.y + 1.0), tap.x - first.x == SHADOW_TAPS - 1);
      break if tap.y - first.y == SHADOW_TAPS;
    }
  }
  return lit;
}

fn cubeFace(direction: vec3f) -> u32 {
  let longest = abs(direction) == vec3f(largest(abs(direction)));
  let faces = vec3u(0u, 2u, 4u) + vec3u(direction < vec3f(0.0));
  return select(select(faces.z, faces.y, longest.y), faces.x, longest.x);
}

/// A bell over three texels; or over five, a box four wide, which evens out any translucency mask.
fn tapWeights(distance: vec2f) -> vec2f {
  if (SHADOW_TAPS == 5) {
    return 0.25 * saturate(2.5 - distance);
  }
  return select(0.5 * (1.5 - distance) * (1.5 - distance), 0.75 - distance * distance, distance < vec2f(0.5));
}
