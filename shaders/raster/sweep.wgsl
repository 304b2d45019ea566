// For software adapters: one invocation draws all the small triangles of a tile, row by row, so it needs no atomics.
// One that runs out of turns leaves the rest of its list for the next dispatch.

import constants::{LAYERS, SWEEP_TURNS};
import package::common::lists::append;
import package::common::math::{between, largest, smallest};
import package::common::samples::{maskKeeps, sampleOffset, samples};
import package::common::view::{SUBPIXELS, view};
import package::raster::records::{Projected, SmallEntry, Visible, isNearer};
import package::raster::screen::{PixelBox, snap};
import package::raster::small::{Small, covers, edgeValues, nearnessAt, outlineOf, pixelsUnder, smallOf};
import package::raster::tiles::{TILE, UNSWEPT_TILES, markSeen, sampleIndex, tileOf, tilesAcross};

var<storage> projected: array<Projected>;
var<storage> smallEntries: array<SmallEntry>;
var<storage, read_write> smallHeads: array<u32>;
var<storage, read_write> visibility: array<Visible>;

var<private> turns: u32;
var<private> drewAny: bool;

/// Four lanes share a square of tiles, whose lists are more alike in length than a row's.
@compute @workgroup_size(2, 4)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let corner = id.xy * TILE + vec2u(0u, view.bandTop);
  if (id.x >= tilesAcross() || id.y * TILE >= view.bandHeight) {
    return;
  }
  var next = smallHeads[tileOf(corner)];
  if (next == 0u) {
    return;
  }
  loop {
    drawEntry(next - 1u, vec2i(corner));
    next = smallEntries[next - 1u].next;
    continuing {
      break if (next == 0u) | (turns > SWEEP_TURNS);
    }
  }
  smallHeads[tileOf(corner)] = next;
  if (next != 0u) {
    append(UNSWEPT_TILES, 1u);
  }
  if (drewAny) {
    markSeen(corner);
  }
}

fn drawEntry(entry: u32, corner: vec2i) {
  let slots = smallEntries[entry].slots;
  let key = smallEntries[entry].key;
  let mask = smallEntries[entry].mask;
  let a = vertexIn(slots.x);
  let b = vertexIn(slots.y);
  let c = vertexIn(slots.z);
  let outline = outlineOf(a.snapped, b.snapped, c.snapped);
  let small = smallOf(outline, a, b, c);
  var layer = 0u;
  loop {
    let offset = sampleOffset(vec2u(0u), layer);
    @if(!JITTER) let box = pixelsUnder(outline, offset, offset);
    @if(JITTER) let box = pixelsUnder(outline, samples.leastOffset, samples.mostOffset);
    drawRows(small, PixelBox(max(box.low, corner), min(box.high, corner + i32(TILE - 1u))), layer, key, mask);
    continuing {
      layer++;
      break if LAYERS == 1 || layer == samples.layers;
    }
  }
}

/// Snapping again is cheaper than two more loads.
fn vertexIn(slot: u32) -> Projected {
  let position = projected[slot].position;
  return Projected(position, snap(position), projected[slot].nearness, 0u);
}

/// One loop serves rows and columns, so that neighbouring invocations need not wait at the end of each row.
fn drawRows(small: Small, box: PixelBox, layer: u32, key: u32, mask: u32) {
  var offset = sampleOffset(vec2u(0u), layer);
  let sides = sidesOf(small, box.low * SUBPIXELS + offset);
  var span = spanAt(sides, box, box.low.y);
  var y = box.low.y;
  loop {
    let pixel = vec2i(span.x, y);
    @if(JITTER) { offset = sampleOffset(vec2u(pixel), layer); }
    let point = pixel * SUBPIXELS + offset;
    var covered = covers(small, point) & all(pixel <= box.high);
    @if(MASKS) { covered &= maskKeeps(mask, vec2u(pixel), layer); }
    if (covered) {
      drawSample(sampleIndex(vec2u(pixel), layer), Visible(nearnessAt(small, point), key));
    }
    turns++;
    continuing {
      let endsRow = span.x >= span.y;
      y += i32(endsRow);
      span = select(vec2i(span.x + 1, span.y), spanAt(sides, box, y), endsRow);
      break if y > box.high.y;
    }
  }
}

/// Where the edges cross the box's first row, in pixels from its start, and how far they move with each row.
/// Those on the left and those on the right are kept apart. They only skip pixels: the exact test decides.
struct Sides {
  left: vec3f,
  right: vec3f,
  drift: vec3f,
}

fn sidesOf(small: Small, first: vec2i) -> Sides {
  const FAR = 1e9;
  const SLACK = 1.0 / 32.0;
  let stepX = small.edges.stepX;
  let perValue = -1.0 / vec3f(select(stepX, vec3i(1), stepX == vec3i(0)));
  let crossings = vec3f(edgeValues(small, first)) * perValue / SUBPIXELS;
  let left = select(vec3f(-FAR), crossings - SLACK, stepX > vec3i(0));
  let right = select(vec3f(FAR), crossings + SLACK, stepX < vec3i(0));
  return Sides(left, right, vec3f(small.edges.stepY) * perValue);
}

/// The first and last columns of a row that may be covered.
fn spanAt(sides: Sides, box: PixelBox, y: i32) -> vec2i {
  @if(JITTER) { return vec2i(box.low.x, box.high.x); }
  @if(!JITTER) {
    let moved = sides.drift * f32(y - box.low.y);
    let first = nearestColumn(largest(sides.left + moved) + 0.5);
    let last = nearestColumn(smallest(sides.right + moved) - 0.5);
    return vec2i(box.low.x + first, min(box.low.x + last, box.high.x));
  }
}

/// Adding 2^23 leaves the whole number in a float's low bits, far faster than converting it does.
fn nearestColumn(x: f32) -> i32 {
  return bitcast<i32>(between(x, 0.0, f32(TILE)) + 0x1p23f) & 31;
}

fn drawSample(sample: u32, drawn: Visible) {
  drewAny = true;
  @if(SHOW_COST) { visibility[sample].key++; }
  @if(!SHOW_COST)
  if (isNearer(drawn, visibility[sample])) {
    visibility[sample] = drawn;
  }
}
