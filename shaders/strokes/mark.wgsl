// Each pixel takes one stroke: the one that covers most of it, then the nearest, then the first.
// The pass runs twice: to find each pixel's best rank, and then for the strokes that have it to claim the pixel.

import constants::{COVERAGE_RANKS, PIECE_BITS, PIECE_PIXELS};
import package::common::film::guides;
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::view::{filmIndex, screenPoint, view};
import package::strokes::segment::{Segment, segmentOf, strokes};
import package::strokes::touch::touchAt;

/// For each pixel, the rank and the complement of the stroke's number.
var<storage, read_write> marks: array<array<atomic<u32>, 2>>;

/// An invocation walks one piece of a stroke along its longer axis.
@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let stroke = itemIndex(at) >> u32(PIECE_BITS);
  if (stroke >= strokes.count) {
    return;
  }
  let segment = segmentOf(stroke);
  let whole = segment.end - segment.start;
  let steep = abs(whole.y) > abs(whole.x);
  let run = turned(whole, steep);
  let slope = run.y / select(run.x, 1.0, run.x == 0.0);
  let start = turned(segment.start + 0.5 * vec2f(view.size) - 0.5, steep);
  let low = turned(vec2f(0.0, f32(view.bandTop)), steep);
  let high = turned(vec2f(vec2u(view.size.x, view.bandTop + view.bandHeight) - 1u), steep);
  let reach = (0.5 * segment.width + 1.0) * sqrt(1.0 + slope * slope);

  let skipped = f32(itemIndex(at) - (stroke << u32(PIECE_BITS))) * PIECE_PIXELS;
  let first = max(ceil(start.x + min(run.x, 0.0) - reach), low.x) + skipped;
  let last = min(min(start.x + max(run.x, 0.0) + reach, high.x), first + PIECE_PIXELS - 1.0);
  for (var along = first; segment.shows && along <= last; along += 1.0) {
    let middle = start.y + slope * (along - start.x);
    for (var across = max(ceil(middle - reach), low.y); across <= min(middle + reach, high.y); across += 1.0) {
      mark(segment, stroke, vec2u(turned(vec2f(along, across), steep)));
    }
  }
}

fn turned(point: vec2f, steep: bool) -> vec2f {
  return select(point, point.yx, steep);
}

fn mark(segment: Segment, stroke: u32, pixel: vec2u) {
  let touch = touchAt(segment, screenPoint(pixel, vec2f(0.0)).xy);
  var shows = touch.coverage > 1e-5;
  @if(HIDDEN) {
    // A line on a surface lies behind the surface's point at the pixel's centre by as much as the slope allows.
    let guide = guides[filmIndex(pixel)];
    shows &= guide.id == 0.0 || touch.depth <= guide.depth * (1.0 + 1e-6) + guide.slope * (touch.distance + 0.5);
  }
  if (!shows) {
    return;
  }
  let rank = (u32(touch.coverage * COVERAGE_RANKS + 0.25) << 26u) | (0x3ffffffu - (bitcast<u32>(max(touch.depth, 1e-30)) >> 5u));
  @if(!CLAIM) { atomicMax(&marks[filmIndex(pixel)][0], rank); }
  @if(CLAIM)
  if (atomicLoad(&marks[filmIndex(pixel)][0]) == rank) {
    atomicMax(&marks[filmIndex(pixel)][1], ~stroke);
  }
}
