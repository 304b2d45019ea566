// The light that comes from all around. See Lighting and Panorama.

import package::common::lights::{Gradient, lighting};
import package::common::math::{PI, angleOf};
import package::common::texture::{Level, blendQuad, halved, levelOf, quadAt, unpackFloats, wordAt};

/// The blurred copies of a panorama. Copy i is for the roughness ((i + 1) / 5)^1.5, so the last serves matte surfaces.
const BLURS = 5.0;

/// The mean radiance, weighted by cosine, that the environment brings to a surface.
fn environmentOn(normal: vec3f) -> vec3f {
  @if(!PANORAMA) { return along(lighting.environment, normal.y * (2.0 / 3.0)); }
  @if(PANORAMA) { return panoramaAt(levelFrom(lighting.matte), uvOf(normal), true); }
}

/// The environment in a blurred mirror.
fn environmentIn(direction: vec3f, roughness: f32) -> vec3f {
  @if(!PANORAMA) { return along(lighting.environment, direction.y); }
  @if(PANORAMA) {
    let blur = BLURS * pow(clamp(roughness, 1e-6, 1.0), 2.0 / 3.0);
    let index = min(floor(blur), BLURS - 1.0);
    let finer = levelOf(levelFrom(lighting.blurred), u32(max(index - 1.0, 0.0)));
    var pair = array(finer, halved(finer));
    if (index == 0.0) {
      pair = array(levelFrom(lighting.sharp), finer);
    }
    let uv = uvOf(direction);
    return mix(panoramaAt(pair[0], uv, index > 0.0), panoramaAt(pair[1], uv, true), blur - index);
  }
}

/// What a mirrored or refracted ray sees if it hits nothing, or is not traced.
fn surroundings(direction: vec3f) -> vec3f {
  @if(!PANORAMA) { return along(lighting.surroundings, direction.y); }
  @if(PANORAMA) { return panoramaAt(levelFrom(lighting.sharp), uvOf(direction), false); }
}

/// The same for a ray that stands for a blurred bundle. The blur spares it the noise of a small, bright sun.
fn surroundingsIn(direction: vec3f, roughness: f32) -> vec3f {
  @if(PANORAMA && BLURRING) { return environmentIn(direction, 0.7 * roughness); }
  @if(!PANORAMA || !BLURRING) { return surroundings(direction); }
}

fn along(gradient: Gradient, y: f32) -> vec3f {
  return mix(gradient.bottom, gradient.top, 0.5 + 0.5 * y);
}

fn levelFrom(place: vec3u) -> Level {
  return Level(place.x, place.y, place.z, 0u);
}

fn uvOf(direction: vec3f) -> vec2f {
  let around = angleOf(vec2f(-direction.z, direction.x)) / (2.0 * PI);
  return vec2f(around + 0.5 + lighting.panoramaTurn, angleOf(vec2f(direction.y, length(direction.xz))) / PI);
}

/// A blurred copy has its first and last rows on the poles.
fn panoramaAt(level: Level, uv: vec2f, blurred: bool) -> vec3f {
  let v = uv.y + f32(blurred) * (0.5 - uv.y) / f32(level.height);
  let quad = quadAt(level, vec2f(uv.x, v), vec2u(0u, 1u));
  let a = radianceAt(level, quad.low.x, quad.low.y);
  let b = radianceAt(level, quad.high.x, quad.low.y);
  let c = radianceAt(level, quad.low.x, quad.high.y);
  let d = radianceAt(level, quad.high.x, quad.high.y);
  return blendQuad(quad, a, b, c, d).rgb * lighting.panoramaGain;
}

fn radianceAt(level: Level, x: i32, y: i32) -> vec4f {
  return vec4f(unpackFloats(wordAt(level.first + u32(y) * level.width + u32(x))), 0.0);
}
