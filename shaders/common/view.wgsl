// The camera, and the band of the picture that is being drawn. See PreparedCamera.

const SUBPIXELS = 256;

struct View {
  toClip: mat4x4f,
  rayOrigin: mat3x3f,
  rayDirection: mat3x3f,
  depthPlane: vec4f,
  near: f32,
  far: f32,
  depthRange: vec2f,
  size: vec2u,
  bandTop: u32,
  bandHeight: u32,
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
