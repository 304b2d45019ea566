// The rows being denoised, and how alike two of their pixels are.

struct Strip {
  size: vec2i,
  /// Pixels between the taps of this pass.
  spacing: i32,
  isLast: u32,
}

var<uniform> strip: Strip;
var<storage> noisy: array<vec4f>;
var<storage> albedos: array<vec4f>;
var<storage> normals: array<vec4f>;

/// Black surfaces still have highlights, and cannot be divided by.
const DARKEST_ALBEDO = 0.02;
/// Keeps squares finite.
const BRIGHTEST_LEVEL = 1e12;
/// The squared differences at which a weight has fallen to 1/e. Albedo is divided out, so it may differ more.
const ALBEDO_TOLERANCE = 0.5;
const NORMAL_TOLERANCE = 0.1;

struct Features {
  albedo: vec3f,
  normal: vec3f,
  coverage: f32,
}

fn inStrip(pixel: vec2i) -> bool {
  return all(vec2u(pixel) < vec2u(strip.size));
}

/// Of the nearest pixel in the strip.
fn indexOf(pixel: vec2i) -> i32 {
  let inside = clamp(pixel, vec2i(0), strip.size - 1);
  return inside.y * strip.size.x + inside.x;
}

fn albedoAt(index: i32) -> vec3f {
  return max(albedos[index].rgb, vec3f(DARKEST_ALBEDO));
}

fn featuresAt(index: i32) -> Features {
  return Features(albedoAt(index), normals[index].xyz, saturate(albedos[index].a));
}

/// The light with the texture divided out.
fn levelOf(light: vec3f, albedo: vec3f) -> vec3f {
  return min(light, vec3f(BRIGHTEST_LEVEL)) / albedo;
}

fn squared(v: vec3f) -> f32 {
  return dot(v, v);
}

/// From 0 to 1, and the same both ways. The background has no noise, and is like nothing.
fn likeness(a: Features, b: Features) -> f32 {
  let apart = squared(a.albedo - b.albedo) / ALBEDO_TOLERANCE + squared(a.normal - b.normal) / NORMAL_TOLERANCE;
  return min(a.coverage, b.coverage) * exp(-apart);
}
