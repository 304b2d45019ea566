// Sorts each triangle: unseen, small or large. A large one is left for the tiles. A small one is drawn here and now,
// or on a software adapter, where atomics on samples cost more than they gain, left for the sweep.

import constants::{CLUSTER, LAYERS, RUN, SMALL_PIXELS};
import package::common::geometry::{heldBody, instances, readBody};
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::{append, fits, lengthOf};
import package::common::samples::samples;
import package::common::view::SUBPIXELS;
import package::raster::edges::{isDrawn, windingOf};
import package::raster::records::{LargeTriangle, OFF_GRID, Projected, ShownCluster, SmallEntry};
import package::raster::screen::PixelBox;
import package::raster::small::{Outline, missesFew, outlineOf, pixelsUnder, smallOf, smallWinding};
import package::raster::stamp::stamp;
import package::raster::tiles::{LARGE_TRIANGLES, SHOWN_CLUSTERS, SMALL_ENTRIES, TILE, tileOf};

/// A triangle's vertices, counted from its mesh's first, and its number there.
struct Member {
  indices: vec3u,
  triangle: u32,
}

var<storage> shownClusters: array<ShownCluster>;
var<storage> triangles: array<Member>;
var<storage> projected: array<Projected>;
var<storage, read_write> largeTriangles: array<LargeTriangle>;
@if(SWEEPS)
var<storage, read_write> smallEntries: array<SmallEntry>;
@if(SWEEPS)
var<storage, read_write> smallHeads: array<atomic<u32>>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let item = itemIndex(at) * RUN;
  if (item / CLUSTER >= lengthOf(SHOWN_CLUSTERS)) {
    return;
  }
  let cluster = shownClusters[item / CLUSTER];
  let first = cluster.first + item % CLUSTER;
  let end = min(first + RUN, cluster.end);
  if (first >= end) {
    return;
  }
  heldBody = readBody(cluster.instance);

  // A software adapter pays for a branch that it does not take, so the rare large ones wait, a bit for each.
  var large = 0u;
  var member = first;
  loop {
    large |= select(1u << (member - first), 0u, takeIfSmall(cluster, member));
    continuing {
      member++;
      break if member >= end;
    }
  }
  for (; large != 0u; large &= large - 1u) {
    takeLarge(cluster, first + firstTrailingBit(large));
  }
}

fn outlineIn(slots: vec3u) -> Outline {
  return outlineOf(projected[slots.x].snapped, projected[slots.y].snapped, projected[slots.z].snapped);
}

fn takeIfSmall(cluster: ShownCluster, member: u32) -> bool {
  let slots = cluster.firstSlot + triangles[member].indices;
  let outline = outlineIn(slots);
  let isSmall = all(outline.high - outline.low <= vec2i(SMALL_PIXELS * SUBPIXELS)) & (outline.high.x != OFF_GRID);
  let box = pixelsUnder(outline, samples.leastOffset, samples.mostOffset);
  var mayShow = all(box.low <= box.high) & isDrawn(cluster.instance, smallWinding(outline));
  @if(SWEEPS && !JITTER) { mayShow &= !((LAYERS == 1) & missesFew(outline, box, samples.leastOffset)); }
  if (isSmall & mayShow) {
    let key = ~(heldBody.firstPrimitive + triangles[member].triangle);
    var mask = 0u;
    @if(MASKS) { mask = instances[cluster.instance].mask; }
    @if(SWEEPS) { listSmall(box, SmallEntry(slots, key, mask, 0u)); }
    @if(!SWEEPS) { stamp(outline, smallOf(outline, projected[slots.x], projected[slots.y], projected[slots.z]), key, mask); }
  }
  return isSmall;
}

/// One that crosses a clipping plane is large whatever its size, and only clipping tells whether it shows.
fn takeLarge(cluster: ShownCluster, member: u32) {
  let slots = cluster.firstSlot + triangles[member].indices;
  let outline = outlineIn(slots);
  let box = pixelsUnder(outline, samples.leastOffset, samples.mostOffset);
  var mayShow = all(box.low <= box.high) && isDrawn(cluster.instance, windingOf(outline.xs, outline.ys));
  if (outline.high.x == OFF_GRID) {
    mayShow = (projected[slots.x].outside & projected[slots.y].outside & projected[slots.z].outside) == 0u;
  }
  if (mayShow) {
    let index = append(LARGE_TRIANGLES, 1u);
    if (fits(LARGE_TRIANGLES, index)) {
      largeTriangles[index] = LargeTriangle(cluster.instance, triangles[member].triangle, cluster.firstSlot);
    }
  }
}

@if(SWEEPS)
fn listSmall(box: PixelBox, entry: SmallEntry) {
  let first = box.low & vec2i(-i32(TILE));
  var corner = first;
  loop {
    let index = append(SMALL_ENTRIES, 1u);
    if (fits(SMALL_ENTRIES, index)) {
      smallEntries[index].slots = entry.slots;
      smallEntries[index].key = entry.key;
      @if(MASKS) { smallEntries[index].mask = entry.mask; }
      smallEntries[index].next = atomicExchange(&smallHeads[tileOf(vec2u(corner))], index + 1u);
    }
    continuing {
      corner.x += i32(TILE);
      corner = select(corner, vec2i(first.x, corner.y + i32(TILE)), corner.x > box.high.x);
      break if corner.y > box.high.y;
    }
  }
}
