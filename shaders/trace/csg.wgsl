// Walks a ray through the spans of a solid's leaves, and stops wherever it passes into or out of the solid.

import package::common::lights::FAR_AWAY;
import package::common::view::Ray;
import package::trace::primitives::{PRIMITIVE_ROWS, Spans, TO_LEAF_ROW, spansOf};
import package::trace::rows::{bvh, floatsAt, matrixAt, steps};

/// A place where a ray crosses a true surface.
struct Boundary {
  /// FAR_AWAY if there are no more.
  t: f32,
  /// Of the primitive.
  row: u32,
  face: u32,
  front: bool,
  /// The solid lies on the primitive's outer side.
  reversed: bool,
}

const MAX_LEAVES = 16u;

var<private> leafSpans: array<Spans, MAX_LEAVES>;
/// The ray's next crossing of any leaf, and whether it is in the solid until then.
var<private> ahead: Boundary;
var<private> inSolid: bool;

// A solid's first row has its kind, the number of its leaves and its tolerance. The leaves follow, and then its table.

fn leafRow(solid: u32, leaf: u32) -> u32 {
  return solid + 1u + leaf * PRIMITIVE_ROWS;
}

fn inLeafSpace(row: u32, ray: Ray) -> Ray {
  let toLeaf = matrixAt(row + TO_LEAF_ROW);
  return Ray(toLeaf * vec4f(ray.origin, 1.0), toLeaf * vec4f(ray.direction, 0.0));
}

fn enterSolid(solid: u32, ray: Ray) {
  for (var leaf = 0u; leaf < bvh[solid].y; leaf++) {
    leafSpans[leaf] = spansOf(leafRow(solid, leaf), inLeafSpace(leafRow(solid, leaf), ray));
  }
  advance(solid, -FAR_AWAY, 0.0);
}

/// Moves past every crossing up to `t`. Of crossings within the tolerance, the first leaf's is next.
fn advance(solid: u32, t: f32, tolerance: f32) {
  let leaves = bvh[solid].y;
  var inLeaves = 0u;
  ahead.t = FAR_AWAY;
  for (var leaf = 0u; leaf < leaves; leaf++) {
    let spans = leafSpans[leaf];
    let passed = spans.t <= vec4f(t);
    inLeaves |= u32((passed.x != passed.y) | (passed.z != passed.w)) << leaf;
    let coming = select(spans.t, vec4f(FAR_AWAY), passed);
    let next = min(min(coming.x, coming.y), min(coming.z, coming.w));
    if (next < ahead.t - tolerance) {
      let which = firstTrailingBit(dot(vec4u(coming == vec4f(next)), vec4u(1u, 2u, 4u, 8u)));
      ahead = Boundary(next, leafRow(solid, leaf), spans.faces[which], (which & 1u) == 0u, false);
    }
  }
  let word = inLeaves >> 5u;
  inSolid = ((bvh[leafRow(solid, leaves) + (word >> 2u)][word & 3u] >> (inLeaves & 31u)) & 1u) != 0u;
  steps += leaves;
}

/// The next one on a leaf that is shown.
fn nextBoundary(solid: u32, ray: Ray) -> Boundary {
  let tolerance = floatsAt(solid).z / length(ray.direction);
  loop {
    let crossing = ahead;
    let wasInside = inSolid;
    if (crossing.t == FAR_AWAY) {
      break;
    }
    advance(solid, crossing.t + tolerance + 0x1p-20f * abs(crossing.t), tolerance);
    if (inSolid != wasInside && bvh[crossing.row].w == 3u) {
      return Boundary(crossing.t, crossing.row, crossing.face, inSolid, inSolid != crossing.front);
    }
  }
  return ahead;
}
