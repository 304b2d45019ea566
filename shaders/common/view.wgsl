// The camera, and the band of the picture that is being drawn. See PreparedCamera.

const SUBPIXELS = 256;
const MAX_SECTIONS = 6u;

struct View {
  toClip: mat4x4f,
  rayOrigin: mat3x3f,
  rayDirection: mat3x3f,
  depthPlane: vec4f,
  near: f32,
  far: f32,
  depthRange: vec2f,
  aperture: f32,
  focus: f32,
  size: vec2u,
  bandTop: u32,
  bandHeight: u32,
  /// The rows that are not apron.
  keptTop: u32,
  keptHeight: u32,
  /// The colour that depth fades to, and how much.
  cue: vec4f,
  /// In world space and in clip space. Those not in use are zero, which cuts nothing.
  sections: array<vec4f, MAX_SECTIONS>,
  clipSections: array<vec4f, MAX_SECTIONS>,
}

var<uniform> view: View;

struct Ray {
  origin: vec3f,
  direction: vec3f,
}

/// (x, y, 1) in pixels from the picture's centre. `offset` is in subpixels from the pixel's centre.
fn screenPoint(pixel: vec2u, offset: vec2f) -> vec3f {
  return vec3f(vec2f(pixel) + 0.5 * (1.0 - vec2f(view.size)) + offset / SUBPIXELS, 1.0);
}

/// The ray's parameter is the depth.
fn eyeRay(pixel: vec2u, offset: vec2f) -> Ray {
  let point = screenPoint(pixel, offset);
  return Ray(view.rayOrigin * point, view.rayDirection * point);
}

/// How far apart the eye rays of neighbouring pixels are at a depth: across, and down.
fn eyeFootprint(depth: f32) -> mat2x3f {
  return mat2x3f(view.rayOrigin[0] + depth * view.rayDirection[0], view.rayOrigin[1] + depth * view.rayDirection[1]);
}

/// The share of a point's light that depth cueing replaces.
fn cueShare(depth: f32) -> f32 {
  return view.cue.w * saturate((depth - view.depthRange.x) / (view.depthRange.y - view.depthRange.x));
}

fn inBand(pixel: vec2u) -> bool {
  return pixel.x < view.size.x && pixel.y - view.bandTop < view.bandHeight;
}

fn filmIndex(pixel: vec2u) -> u32 {
  return (pixel.y - view.bandTop) * view.size.x + pixel.x;
}

/// The camera, as shading.wgsl's Eye.
fn cameraEye() -> vec4f {
  let parallel = all(view.rayDirection[0] == vec3f(0.0));
  return select(vec4f(view.rayOrigin[2], 1.0), vec4f(-view.rayDirection[2], 0.0), parallel);
}
