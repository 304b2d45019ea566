// From clip space to the grid of subpixels.

import package::common::math::{between, greater};
import package::common::view::{MAX_SECTIONS, SUBPIXELS, view};
import package::raster::batch::batch;

/// Triangles are clipped this many pixels from the centre, far outside any picture, so that few need clipping.
/// Within LIMIT, which leaves room for rounding, an edge's steps times a pixel's subpixels fit 32 bits.
const GUARD_BAND = 12288.0;
const LIMIT = 16000.0;

/// Positive inside the near plane (0), the far plane (1), the four sides of the guard band, and the sections (6 on).
fn planeDistance(clip: vec4f, plane: u32) -> f32 {
  @if(SECTIONS)
  if (plane >= 6u) {
    return dot(view.clipSections[plane - 6u], clip);
  }
  let across = select(clip.x, clip.y, plane >= 4u) * select(1.0, -1.0, (plane & 1u) == 0u);
  return select(select(clip.w - clip.z, clip.z, plane == 1u), GUARD_BAND * clip.w + across, plane >= 2u);
}

fn bitIfOutside(clip: vec4f, plane: u32) -> u32 {
  return select(0u, 1u << plane, planeDistance(clip, plane) < 0.0);
}

fn planesOutside(clip: vec4f) -> u32 {
  var outside = bitIfOutside(clip, 0u) | bitIfOutside(clip, 1u) | bitIfOutside(clip, 2u);
  outside |= bitIfOutside(clip, 3u) | bitIfOutside(clip, 4u) | bitIfOutside(clip, 5u);
  @if(SECTIONS)
  for (var plane = 6u; plane < 6u + MAX_SECTIONS; plane++) {
    outside |= bitIfOutside(clip, plane);
  }
  return outside;
}

/// Subpixels from the picture's centre, and nearness.
fn divide(clip: vec4f) -> vec3f {
  let divided = clip.xyz / greater(clip.w, 1e-30);
  return vec3f(vec2f(between(divided.x, -LIMIT, LIMIT), between(divided.y, -LIMIT, LIMIT)) * SUBPIXELS, divided.z);
}

/// Where the picture's centre lies on the grid, whose origin is the centre of the first pixel.
fn gridCentre() -> vec2i {
  return (vec2i(view.size) - 1) * (SUBPIXELS / 2);
}

fn snap(position: vec2f) -> vec2i {
  return vec2i(floor(position + 0.5)) + gridCentre();
}

/// Pixels from `low` to `high`, both included.
struct PixelBox {
  low: vec2i,
  high: vec2i,
}

/// The pixels of the scissor whose centres lie within a box of subpixels.
fn pixelsWithin(low: vec2i, high: vec2i) -> PixelBox {
  return PixelBox(max((low + (SUBPIXELS - 1)) >> vec2u(8u), batch.scissorLow), min(high >> vec2u(8u), batch.scissorHigh));
}
