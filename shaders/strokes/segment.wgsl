// From a line or a point of the scene to a segment on the screen. See Strokes.

import package::common::view::{MAX_SECTIONS, SUBPIXELS, view};

struct StrokeVertex {
  position: vec3f,
  /// Four 16-bit fractions.
  redGreen: u32,
  blueAlpha: u32,
}

struct StrokeInstance {
  toWorld: mat4x3f,
  color: vec4f,
  /// Strokes are numbered through all instances in order, from here for this one.
  firstStroke: u32,
  firstEnd: u32,
  firstVertex: u32,
  vertexColors: u32,
}

struct Strokes {
  count: u32,
  instanceCount: u32,
  lineWidth: f32,
  pointSize: f32,
}

var<uniform> strokes: Strokes;
var<storage> strokeInstances: array<StrokeInstance>;
var<storage> strokeEnds: array<vec2u>;
var<storage> strokeVertices: array<StrokeVertex>;

/// Segments are clipped this many pixels outside the picture, where no width reaches it.
const MARGIN = 16.0;

struct Segment {
  shows: bool,
  isPoint: bool,
  width: f32,
  /// In pixels from the picture's centre.
  start: vec2f,
  end: vec2f,
  /// At the start and the end: clip space's w, and the depth.
  ws: vec2f,
  depths: vec2f,
  colors: mat2x4f,
}

fn segmentOf(stroke: u32) -> Segment {
  let instance = strokeInstances[instanceOf(stroke)];
  let ends = strokeEnds[instance.firstEnd + stroke - instance.firstStroke] + instance.firstVertex;
  let a = vec4f(instance.toWorld * vec4f(strokeVertices[ends.x].position, 1.0), 1.0);
  let b = vec4f(instance.toWorld * vec4f(strokeVertices[ends.y].position, 1.0), 1.0);
  let clip = view.toClip * mat2x4f(a, b);

  let half = 0.5 * vec2f(view.size) + MARGIN;
  var kept = vec2f(0.0, 1.0);
  kept = clipSpan(kept, vec4f(0.0, 0.0, -1.0, 1.0) * clip);
  kept = clipSpan(kept, vec4f(0.0, 0.0, 1.0, 0.0) * clip);
  kept = clipSpan(kept, vec4f(1.0, 0.0, 0.0, half.x) * clip);
  kept = clipSpan(kept, vec4f(-1.0, 0.0, 0.0, half.x) * clip);
  kept = clipSpan(kept, vec4f(0.0, 1.0, 0.0, half.y) * clip);
  kept = clipSpan(kept, vec4f(0.0, -1.0, 0.0, half.y) * clip);
  @if(SECTIONS)
  for (var i = 0u; i < MAX_SECTIONS; i++) {
    kept = clipSpan(kept, view.sections[i] * mat2x4f(a, b));
  }

  let shares = mat2x2f(1.0 - kept.x, kept.x, 1.0 - kept.y, kept.y);
  let left = clip * shares;
  let isPoint = ends.x == ends.y;
  return Segment(
    kept.x <= kept.y,
    isPoint,
    select(strokes.lineWidth, strokes.pointSize, isPoint),
    onScreen(left[0], isPoint),
    onScreen(left[1], isPoint),
    vec2f(left[0].w, left[1].w),
    view.depthPlane * mat2x4f(a, b) * shares,
    mat2x4f(colorOf(instance, ends.x), colorOf(instance, ends.y)) * shares,
  );
}

fn instanceOf(stroke: u32) -> u32 {
  var found = 0u;
  for (var step = (1u << firstLeadingBit(strokes.instanceCount)); step > 0u; step >>= 1u) {
    let probe = min(found + step, strokes.instanceCount - 1u);
    found = select(found, probe, strokeInstances[probe].firstStroke <= stroke);
  }
  return found;
}

/// One step of Liang and Barsky's algorithm. `distances` are the two ends', positive inside the plane.
fn clipSpan(span: vec2f, distances: vec2f) -> vec2f {
  let outside = distances < vec2f(0.0);
  let crossing = distances.x / select(1.0, distances.x - distances.y, outside.x != outside.y);
  let clipped = select(span, vec2f(max(span.x, crossing), min(span.y, crossing)), outside);
  return select(clipped, vec2f(1.0, 0.0), all(outside));
}

/// What is drawn in whole pixels is snapped, so that rounding does not choose among them.
fn onScreen(clip: vec4f, isPoint: bool) -> vec2f {
  var snaps = isPoint;
  @if(LINE_NONE) { snaps = true; }
  let point = clip.xy / max(clip.w, 1e-30);
  return select(point, floor(point * SUBPIXELS + 0.5) / SUBPIXELS, snaps);
}

fn colorOf(instance: StrokeInstance, at: u32) -> vec4f {
  let own = vec4f(unpack2x16unorm(strokeVertices[at].redGreen), unpack2x16unorm(strokeVertices[at].blueAlpha));
  return instance.color * select(vec4f(1.0), own, instance.vertexColors != 0u);
}
