// Surfaces made of tiny mirrors. `slope` is the spread of their slopes: roughness squared.

import package::common::math::{PI, angleOf};
import package::common::texture::{Level, blendQuad, quadAt, wordAt};

/// Below this, a point light's highlight is too narrow for single precision.
const SMOOTHEST = 0.045;

fn slopeOf(roughness: f32) -> f32 {
  let held = max(roughness, SMOOTHEST);
  return held * held;
}

/// The squared sine and cosine of a facet's tilt. The sine comes from a cross product, which is precise when small.
fn tiltOf(normal: vec3f, facet: vec3f) -> vec2f {
  let across = cross(normal, facet);
  return vec2f(dot(across, across), dot(normal, facet) * dot(normal, facet));
}

// Each distribution is scaled so that its facets, seen from above, cover the surface once.

fn ggx(tilt: vec2f, slope: f32) -> f32 {
  let root = slope / (tilt.x + slope * slope * tilt.y);
  return root * root / PI;
}

fn beckmann(tilt: vec2f, slope: f32) -> f32 {
  let spread = slope * slope * max(tilt.y, 1e-8);
  return exp(-min(tilt.x / spread, 80.0)) / (PI * spread * max(tilt.y, 1e-8));
}

fn gaussian(tilt: vec2f, slope: f32) -> f32 {
  let m = slope * slope;
  let angle = angleOf(sqrt(tilt.yx));
  // The integral has no closed form; this is the series of Dawson's.
  let area = PI * m * (1.0 - m * (2.0 / 3.0 - m * (4.0 / 15.0 - m * (8.0 / 105.0 - m * 16.0 / 945.0))));
  return exp(-min(angle * angle / m, 80.0)) / area;
}

// The share of facets that are both lit and seen, over 4·cosLight·cosEye.

fn smithVisibility(cosLight: f32, cosEye: f32, slope: f32) -> f32 {
  let cosines = vec2f(cosLight, cosEye);
  return 0.5 / dot(cosines.yx, sqrt(mix(cosines * cosines, vec2f(1.0), slope * slope)));
}

fn grooveVisibility(cosLight: f32, cosEye: f32, cosTilt: f32, cosFacet: f32) -> f32 {
  return min(1.0, 2.0 * cosTilt * min(cosLight, cosEye) / cosFacet) / (4.0 * cosLight * cosEye);
}

fn schlick(facing: vec3f, cosine: f32) -> vec3f {
  let x = saturate(1.0 - cosine);
  return mix(facing, vec3f(1.0), x * x * x * x * x);
}

/// Fresnel's reflectance for the complex index n + ik, unpolarised.
fn conductorFresnel(cosine: f32, n: vec3f, k: vec3f) -> vec3f {
  let sinSquared = 1.0 - cosine * cosine;
  let real = n * n - k * k - sinSquared;
  let modulus = sqrt(real * real + 4.0 * n * n * k * k);
  let odd = cosine * sqrt(max(2.0 * (modulus + real), vec3f(0.0)));
  let across = (modulus + cosine * cosine - odd) / (modulus + cosine * cosine + odd);
  let even = cosine * cosine * modulus + sinSquared * sinSquared;
  return 0.5 * across * (1.0 + (even - odd * sinSquared) / max(even + odd * sinSquared, vec3f(1e-12)));
}

/// prepare/gloss-table.ts, which is always the first texture.
const GLOSS_TABLE = Level(0u, 32u, 32u, 0u);

/// GGX facets reflect x·(their reflectance when facing) + y of even light, in one bounce.
fn glossShares(cosEye: f32, roughness: f32) -> vec2f {
  let quad = quadAt(GLOSS_TABLE, (vec2f(sqrt(cosEye), roughness) * 31.0 + 0.5) / 32.0, vec2u(1u));
  return blendQuad(
    quad,
    glossEntry(quad.low.x, quad.low.y),
    glossEntry(quad.high.x, quad.low.y),
    glossEntry(quad.low.x, quad.high.y),
    glossEntry(quad.high.x, quad.high.y),
  ).xy;
}

fn glossEntry(x: i32, y: i32) -> vec4f {
  return vec4f(unpack2x16unorm(wordAt(u32(y) * GLOSS_TABLE.width + u32(x))), 0.0, 0.0);
}
