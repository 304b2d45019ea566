// Sorts each triangle: unseen, tiny (drawn here and now), or large (left for the tiles).

import constants::{LAYERS, TINY_PIXELS};
import package::common::geometry::{indicesOf, instances};
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::{append, fits};
import package::common::math::{largest, smallest};
import package::common::samples::{maskKeeps, sampleOffset, samples};
import package::common::view::SUBPIXELS;
import package::raster::atomics::{KEY, listFragment, listIfInFront, raiseNearness, visibility};
import package::raster::batch::{batch, findDraw};
import package::raster::edges::{Edges, edgesOf, fillBias, highest, isDrawn, lowest, windingOf};
import package::raster::records::{LargeTriangle, Projected, Visible};
import package::raster::screen::{gridCentre, pixelsWithin, snap};
import package::raster::tiles::{LARGE_TRIANGLES, sampleIndex};

var<storage> projected: array<Projected>;
var<storage, read_write> largeTriangles: array<LargeTriangle>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let item = itemIndex(at);
  if (item >= batch.items) {
    return;
  }
  let draw = findDraw(item, false);
  let triangle = draw.firstTriangle + item - draw.firstItem;
  let slots = draw.firstSlot + indicesOf(draw.instance, triangle);
  let a = projected[slots.x];
  let b = projected[slots.y];
  let c = projected[slots.z];
  if ((a.outside & b.outside & c.outside) != 0u) {
    return;
  }

  let corners = array(snap(a.position), snap(b.position), snap(c.position));
  let xs = vec3i(corners[0].x, corners[1].x, corners[2].x);
  let ys = vec3i(corners[0].y, corners[1].y, corners[2].y);
  let low = vec2i(lowest(xs), lowest(ys));
  let high = vec2i(highest(xs), highest(ys));
  let winding = windingOf(xs, ys);
  let crossesPlane = (a.outside | b.outside | c.outside) != 0u;
  let reach = pixelsWithin(low - SUBPIXELS / 2, high + SUBPIXELS / 2);
  if (!crossesPlane && (any(reach.low > reach.high) || !isDrawn(draw.instance, winding))) {
    return;
  }

  if (crossesPlane || any(high - low > vec2i(TINY_PIXELS * SUBPIXELS))) {
    let index = append(LARGE_TRIANGLES, 1u);
    if (fits(LARGE_TRIANGLES, index)) {
      largeTriangles[index] = LargeTriangle(draw.instance, triangle, draw.firstSlot);
    }
    return;
  }
  let key = ~(instances[draw.instance].firstPrimitive + triangle);
  drawTiny(edgesOf(xs, ys, winding), low, high, depthPlane(a, b, c), key, instances[draw.instance].mask);
}

/// Nearness across a triangle. It comes from the vertices before snapping, which would tilt close surfaces through
/// each other, and is held to their range, which a sliver's plane can leave within a subpixel.
struct DepthPlane {
  origin: vec2f,
  atOrigin: f32,
  slope: vec2f,
  farthest: f32,
  nearest: f32,
}

fn depthPlane(a: Projected, b: Projected, c: Projected) -> DepthPlane {
  let nearness = vec3f(a.nearness, b.nearness, c.nearness);
  let normal = cross(vec3f(b.position - a.position, nearness.y - nearness.x), vec3f(c.position - a.position, nearness.z - nearness.x));
  let slope = -normal.xy / select(normal.z, 1.0, normal.z == 0.0);
  return DepthPlane(a.position, a.nearness, slope, max(smallest(nearness), 1e-30), largest(nearness));
}

/// A tiny triangle's edge functions fit 32 bits as they are.
fn drawTiny(edges: Edges, low: vec2i, high: vec2i, plane: DepthPlane, key: u32, mask: u32) {
  let bias = fillBias(edges);
  let centre = gridCentre();
  var layer = 0u;
  loop {
    var offset = sampleOffset(vec2u(0u), layer);
    @if(!JITTER) let box = pixelsWithin(low - offset, high - offset);
    @if(JITTER) let box = pixelsWithin(low - SUBPIXELS / 2, high + SUBPIXELS / 2);
    var pixel = box.low;
    loop {
      @if(JITTER) { offset = sampleOffset(vec2u(pixel), layer); }
      let point = pixel * SUBPIXELS + offset;
      let inside = edges.stepX * (point.x - edges.xs) + edges.stepY * (point.y - edges.ys) + bias;
      var covered = (inside.x | inside.y | inside.z) >= 0 && all(pixel <= box.high);
      @if(MASKS) { covered = covered && maskKeeps(mask, vec2u(pixel), layer); }
      if (covered) {
        let nearness = plane.atOrigin + dot(plane.slope, vec2f(point - centre) - plane.origin);
        drawSample(vec2u(pixel), layer, Visible(bitcast<u32>(max(min(nearness, plane.nearest), plane.farthest)), key));
      }
      continuing {
        pixel = select(vec2i(pixel.x + 1, pixel.y), vec2i(box.low.x, pixel.y + 1), pixel.x >= box.high.x);
        break if pixel.y > box.high.y;
      }
    }
    continuing {
      layer++;
      break if LAYERS == 1 || layer == samples.layers;
    }
  }
}

/// Atomics have 32 bits, and depth takes them all. So the key waits in a fragment until the depths are settled.
@if(!SEE_THROUGH)
fn drawSample(pixel: vec2u, layer: u32, drawn: Visible) {
  let sample = sampleIndex(pixel, layer);
  var erases = batch.follows != 0u;
  @if(SHOW_COST) {
    atomicAdd(&visibility[sample][KEY], 1u);
    erases = false;
  }
  if (raiseNearness(sample, drawn.nearness, erases)) {
    listFragment(pixel, layer, drawn);
  }
}

@if(SEE_THROUGH)
fn drawSample(pixel: vec2u, layer: u32, drawn: Visible) {
  listIfInFront(pixel, layer, drawn);
}
