// From a point of the unit square to a point or a direction with a known density.

import package::common::math::{onCircle, unit};

/// Two axes that are square to a normal, and then the normal. It turns smoothly, except in one odd direction.
fn frameAround(normal: vec3f) -> mat3x3f {
  let across = unit(cross(normal, vec3f(0.36, 0.48, 0.8)));
  return mat3x3f(across, cross(normal, across), normal);
}

fn inDisk(u: vec2f) -> vec2f {
  return sqrt(u.x) * onCircle(u.y);
}

/// Barycentric weights.
fn inTriangle(u: vec2f) -> vec3f {
  let outward = sqrt(u.x);
  return vec3f(1.0 - outward, outward * (1.0 - u.y), outward * u.y);
}

/// The direction about z whose cosine is 1 - drop. A small drop keeps its precision.
fn aboutPole(drop: f32, turn: f32) -> vec3f {
  return vec3f(sqrt(max(drop * (2.0 - drop), 0.0)) * onCircle(turn), 1.0 - drop);
}

/// Its density is (n + 1)·cosⁿ / 2π.
fn inLobe(u: vec2f, n: f32) -> vec3f {
  let x = -log(u.x) / (n + 1.0);
  return aboutPole(select(1.0 - exp(-x), x * (1.0 - 0.5 * x), x < 0.01), u.y);
}

/// A GGX facet, in proportion to how much of it shows from a direction about z. After Dupuy and Benyoub.
fn visibleFacet(u: vec2f, toEye: vec3f, slope: f32) -> vec3f {
  let stretch = vec3f(slope, slope, 1.0);
  let eye = normalize(toEye * stretch);
  return unit((eye + aboutPole(u.x * (1.0 + eye.z), u.y)) * stretch);
}
