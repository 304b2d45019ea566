// A small triangle needs no clipping, and its edge functions fit 32 bits as they are.

import package::common::math::{between, greater, largest, smallest};
import package::common::view::SUBPIXELS;
import package::raster::edges::{Edges, edgesOf, fillBias, highest, lowest};
import package::raster::records::Projected;
import package::raster::screen::{PixelBox, gridCentre, pixelsWithin};

/// Three snapped vertices, and the box of subpixels around them.
struct Outline {
  xs: vec3i,
  ys: vec3i,
  low: vec2i,
  high: vec2i,
}

fn outlineOf(a: vec2i, b: vec2i, c: vec2i) -> Outline {
  let xs = vec3i(a.x, b.x, c.x);
  let ys = vec3i(a.y, b.y, c.y);
  return Outline(xs, ys, vec2i(lowest(xs), lowest(ys)), vec2i(highest(xs), highest(ys)));
}

/// As `windingOf`, in one word.
fn smallWinding(outline: Outline) -> i32 {
  let across = outline.xs.yz - outline.xs.x;
  let down = outline.ys.yz - outline.ys.x;
  return sign(across.x * down.y - down.x * across.y);
}

/// The pixels that may have a sample inside, if the samples' offsets lie from `least` to `most`.
fn pixelsUnder(outline: Outline, least: vec2i, most: vec2i) -> PixelBox {
  return pixelsWithin(outline.low - most, outline.high - least);
}

/// Whether a box has just one or two samples, and the triangle misses them. Many tiny triangles do.
fn missesFew(outline: Outline, box: PixelBox, offset: vec2i) -> bool {
  let xs = outline.xs - (box.low.x * SUBPIXELS + offset.x);
  let ys = outline.ys - (box.low.y * SUBPIXELS + offset.y);
  let step = box.high - box.low;
  let first = xs * ys.yzx - ys * xs.yzx;
  let last = first + SUBPIXELS * (step.x * (ys - ys.yzx) + step.y * (xs.yzx - xs));
  return (step.x + step.y <= 1) & signsDiffer(first) & signsDiffer(last);
}

fn signsDiffer(values: vec3i) -> bool {
  return (lowest(values) < 0) & (highest(values) > 0);
}

/// Nearness comes from the vertices before snapping, which would tilt close surfaces through each other.
/// It is held to their range, which a sliver's plane can leave within a subpixel.
struct Small {
  edges: Edges,
  bias: vec3i,
  origin: vec2f,
  atOrigin: f32,
  slope: vec2f,
  farthest: f32,
  nearest: f32,
}

fn smallOf(outline: Outline, a: Projected, b: Projected, c: Projected) -> Small {
  let edges = edgesOf(outline.xs, outline.ys, smallWinding(outline));
  let nearness = vec3f(a.nearness, b.nearness, c.nearness);
  let normal = cross(vec3f(b.position - a.position, nearness.y - nearness.x), vec3f(c.position - a.position, nearness.z - nearness.x));
  let slope = -normal.xy / select(normal.z, 1.0, normal.z == 0.0);
  return Small(edges, fillBias(edges), a.position, a.nearness, slope, greater(smallest(nearness), 1e-30), largest(nearness));
}

/// All three are at least 0 at a point that the triangle covers.
fn edgeValues(small: Small, point: vec2i) -> vec3i {
  return small.edges.stepX * (point.x - small.edges.xs) + small.edges.stepY * (point.y - small.edges.ys) + small.bias;
}

fn covers(small: Small, point: vec2i) -> bool {
  let values = edgeValues(small, point);
  return (values.x | values.y | values.z) >= 0;
}

/// As a float's bits.
fn nearnessAt(small: Small, point: vec2i) -> u32 {
  let nearness = small.atOrigin + dot(small.slope, vec2f(point - gridCentre()) - small.origin);
  return bitcast<u32>(between(nearness, small.farthest, small.nearest));
}
