// How much of a pixel a segment covers.

import package::common::math::{PI, angleOf};
import package::strokes::segment::Segment;

struct Touch {
  coverage: f32,
  /// From the pixel's centre to the segment's nearest point, in pixels.
  distance: f32,
  /// How far along the segment that point lies in space, from 0 to 1.
  share: f32,
  depth: f32,
}

fn touchAt(segment: Segment, point: vec2f) -> Touch {
  let whole = segment.end - segment.start;
  let offset = point - segment.start;
  let onScreen = saturate(dot(offset, whole) / max(dot(whole, whole), 1e-12));
  let share = onScreen * segment.ws.x / mix(segment.ws.y, segment.ws.x, onScreen);
  let coverage = select(lineCoverage(offset, whole, segment.width), pointCoverage(offset, segment.width), segment.isPoint);
  return Touch(coverage, length(offset - onScreen * whole), share, mix(segment.depths.x, segment.depths.y, share));
}

/// Points cover whole pixels, so that the nearest of a cloud hides the rest. Large ones are round.
fn pointCoverage(offset: vec2f, size: f32) -> f32 {
  let half = 0.5 * max(size, 1.0);
  return f32(all((offset >= vec2f(-half)) & (offset < vec2f(half))) && (size <= 3.0 || length(offset) <= half));
}

/// Bresenham's pixels: in each column, or each row of a steep line, the nearest.
@if(LINE_NONE)
fn lineCoverage(offset: vec2f, whole: vec2f, width: f32) -> f32 {
  let steep = abs(whole.y) > abs(whole.x);
  let point = select(offset, offset.yx, steep);
  let run = select(whole, whole.yx, steep);
  let span = max(abs(run.x), 0x1p-10f);
  let across = 2.0 * (point.y * span - point.x * run.y * sign(run.x));
  let reach = max(width, 1.0) * span;
  return f32(across >= -reach && across < reach && point.x >= min(run.x, 0.0) - 0.5 && point.x < max(run.x, 0.0) + 0.5);
}

/// A rectangle with square caps, seen through the filter.
@if(!LINE_NONE)
fn lineCoverage(offset: vec2f, whole: vec2f, width: f32) -> f32 {
  let size = length(whole);
  let along = select(vec2f(1.0, 0.0), whole / max(size, 1e-6), size > 1e-3);
  let lengthwise = bandCoverage(dot(offset - 0.5 * whole, along), size + width, along);
  return lengthwise * bandCoverage(offset.y * along.x - offset.x * along.y, width, along);
}

fn bandCoverage(distance: f32, width: f32, direction: vec2f) -> f32 {
  let near = abs(distance) - 0.5 * width;
  let beyondNear = beyond(abs(near), direction);
  return select(beyondNear, 1.0 - beyondNear, near < 0.0) - beyond(near + width, direction);
}

/// The share of a square pixel that lies past a straight edge at this distance from its centre.
@if(!LINE_GUPTA_SPROULL)
fn beyond(distance: f32, direction: vec2f) -> f32 {
  let wide = max(abs(direction.x), abs(direction.y));
  let narrow = min(abs(direction.x), abs(direction.y));
  let corner = clamp(0.5 * (wide + narrow) - distance, 0.0, narrow);
  return (corner * corner / max(2.0 * narrow, 1e-9) + max(0.5 * (wide - narrow) - distance, 0.0)) / wide;
}

/// The same for Gupta and Sproull's cone, whose radius is a pixel.
@if(LINE_GUPTA_SPROULL)
fn beyond(distance: f32, direction: vec2f) -> f32 {
  let t = clamp(distance, 1e-9, 1.0);
  let chord = sqrt(max(1.0 - t * t, 0.0));
  return (angleOf(vec2f(t, chord)) - 2.0 * t * chord + t * t * t * log((1.0 + chord) / t)) / PI;
}
