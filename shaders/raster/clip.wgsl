// Clips each large triangle in homogeneous space, and lists the rows of tiles that its pieces touch.

import package::common::geometry::{indicesOf, instances, vertices};
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::{append, fits, lengthOf};
import package::common::view::{SUBPIXELS, view};
import package::raster::edges::{edgesOf, highest, isDrawn, lowest, windingOf};
import package::raster::records::{LargeTriangle, Piece, Projected, Span};
import package::raster::screen::{divide, pixelsWithin, planeDistance, snap};
import package::raster::tiles::{LARGE_TRIANGLES, PIECES, SPANS, TILE, packPixel};

var<storage> projected: array<Projected>;
var<storage> largeTriangles: array<LargeTriangle>;
var<storage, read_write> pieces: array<Piece>;
var<storage, read_write> spans: array<Span>;

struct Corner {
  clip: vec4f,
  snapped: vec2i,
}

/// Each plane can add a corner.
@if(!SECTIONS) const MAX_CORNERS = 9u;
@if(SECTIONS) const MAX_CORNERS = 15u;
/// Clipping goes to and fro between the two halves.
var<private> corners: array<Corner, 2u * MAX_CORNERS>;

struct Polygon {
  first: u32,
  count: u32,
}

/// One step of Sutherland and Hodgman's algorithm.
fn clipAgainst(polygon: Polygon, plane: u32) -> Polygon {
  var kept = Polygon(MAX_CORNERS - polygon.first, 0u);
  var previous = corners[polygon.first + polygon.count - 1u].clip;
  for (var i = 0u; i < polygon.count; i++) {
    let corner = corners[polygon.first + i];
    let inside = planeDistance(corner.clip, plane) >= 0.0;
    if (inside != (planeDistance(previous, plane) >= 0.0)) {
      // Always from the inside out, so that both triangles along an edge get the same point.
      let inner = select(previous, corner.clip, inside);
      let outer = select(corner.clip, previous, inside);
      let depth = planeDistance(inner, plane);
      let crossing = inner + (outer - inner) * (depth / (depth - planeDistance(outer, plane)));
      kept = withCorner(kept, Corner(crossing, snap(divide(crossing).xy)));
    }
    if (inside) {
      kept = withCorner(kept, corner);
    }
    previous = corner.clip;
  }
  return kept;
}

/// Rounding can make a polygon not quite convex, and so give it a corner too many.
fn withCorner(polygon: Polygon, corner: Corner) -> Polygon {
  let count = min(polygon.count + 1u, MAX_CORNERS);
  corners[polygon.first + count - 1u] = corner;
  return Polygon(polygon.first, count);
}

/// Only an edge's direction counts, and at unit size its products stay in range.
fn shrunk(edge: vec4f) -> vec4f {
  return edge / max(dot(abs(edge), vec4f(1.0)), 1e-30);
}

/// Whether the eye lies in the triangle's plane, as far as a float can tell. It then sees only a line, but the near
/// plane would magnify the rounding into a band. `reach` is the largest that each of the corners' coordinates is.
fn holdsEye(corner: vec4f, u: vec4f, v: vec4f, reach: vec3f) -> bool {
  let normal = cross(shrunk(u).xyw, shrunk(v).xyw);
  let terms = abs(view.toClip[0]) * reach.x + abs(view.toClip[1]) * reach.y + abs(view.toClip[2]) * reach.z + abs(view.toClip[3]);
  let rounding = 0x1p-22f * dot(terms.xyw, abs(normal));
  // A vast floor is just as unsure, but its band would fill the picture, and is the floor itself.
  let fillsPicture = view.near * (abs(normal.x) + abs(normal.y)) * f32(view.size.y);
  return abs(dot(corner.xyw, normal)) < min(rounding, fillsPicture);
}

/// Solves for the nearness at any pixel without dividing by w, so it holds for vertices behind the eye.
fn nearnessPlane(corner: vec4f, u: vec4f, v: vec4f) -> vec3f {
  let a = shrunk(u);
  let b = shrunk(v);
  let normal = cross(a.xyw, b.xyw);
  let volume = dot(corner.xyw, normal);
  let plane = corner.z * normal + a.z * cross(b.xyw, corner.xyw) + b.z * cross(corner.xyw, a.xyw);
  return plane / select(volume, 1.0, volume == 0.0);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= lengthOf(LARGE_TRIANGLES)) {
    return;
  }
  let large = largeTriangles[itemIndex(at)];
  let instance = instances[large.instance];
  let indices = indicesOf(large.instance, large.triangle);

  var outside = 0u;
  var reach = vec3f();
  for (var i = 0u; i < 3u; i++) {
    let world = instance.toWorld * vec4f(vertices[instance.firstVertex + indices[i]].position, 1.0);
    let screen = projected[large.firstSlot + indices[i]];
    corners[i] = Corner(view.toClip * vec4f(world, 1.0), snap(screen.position));
    outside |= screen.outside;
    reach = max(reach, abs(world));
  }
  let u = corners[1].clip - corners[0].clip;
  let v = corners[2].clip - corners[0].clip;
  let crossesNear = (outside & 1u) != 0u;
  if (crossesNear && holdsEye(corners[0].clip, u, v, reach)) {
    return;
  }

  var piece: Piece;
  piece.key = ~(instance.firstPrimitive + large.triangle);
  piece.mask = instance.mask;
  piece.plane = nearnessPlane(corners[0].clip, u, v);

  var polygon = Polygon(0u, 3u);
  for (; outside != 0u && polygon.count > 0u; outside &= outside - 1u) {
    polygon = clipAgainst(polygon, firstTrailingBit(outside));
  }

  piece.farthest = 1.0;
  for (var i = 0u; i < polygon.count; i++) {
    let nearness = max(divide(corners[polygon.first + i].clip).z, 1e-30);
    piece.farthest = min(piece.farthest, nearness);
    piece.nearest = max(piece.nearest, nearness);
  }

  let a = corners[polygon.first].snapped;
  for (var i = 2u; i < polygon.count; i++) {
    let b = corners[polygon.first + i - 1u].snapped;
    let c = corners[polygon.first + i].snapped;
    piece.xs = vec3i(a.x, b.x, c.x);
    piece.ys = vec3i(a.y, b.y, c.y);
    let winding = windingOf(piece.xs, piece.ys);
    let edges = edgesOf(piece.xs, piece.ys, winding);
    piece.stepX = edges.stepX;
    piece.stepY = edges.stepY;
    if (isDrawn(large.instance, winding)) {
      addPiece(piece);
    }
  }
}

fn addPiece(piece: Piece) {
  let low = vec2i(lowest(piece.xs), lowest(piece.ys));
  let high = vec2i(highest(piece.xs), highest(piece.ys));
  let box = pixelsWithin(low - SUBPIXELS / 2, high + SUBPIXELS / 2);
  if (any(box.low > box.high)) {
    return;
  }
  let index = append(PIECES, 1u);
  if (!fits(PIECES, index)) {
    return;
  }
  pieces[index] = piece;

  let corner = vec2u(box.low) / TILE * TILE;
  let rows = (u32(box.high.y) - corner.y) / TILE + 1u;
  let first = append(SPANS, rows);
  for (var row = 0u; row < rows && fits(SPANS, first + row); row++) {
    spans[first + row] = Span(index, packPixel(corner + vec2u(0u, row * TILE)), u32(box.high.x));
  }
}
