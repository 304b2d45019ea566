// Exact integer edge functions. A vec3i holds one value for each of a triangle's edges or vertices.

import package::common::geometry::bodyOf;
import package::raster::records::{Entry, Piece};

/// At (x, y) an edge's function is stepX·(x - xs) + stepY·(y - ys), which is positive inside.
struct Edges {
  xs: vec3i,
  ys: vec3i,
  stepX: vec3i,
  stepY: vec3i,
}

/// a·b + c·d, held to ±2^30. It can need 47 bits, so it is worked out in two words: a float says how large it is,
/// and an integer that wraps around has the exact low bits.
fn wideSum(a: vec3i, b: vec3i, c: vec3i, d: vec3i) -> vec3i {
  const LARGE = 1073741824.0;
  let rough = vec3f(a) * vec3f(b) + vec3f(c) * vec3f(d);
  return select(vec3i(sign(rough) * LARGE), a * b + c * d, abs(rough) < vec3f(LARGE));
}

/// 1 if the vertices run clockwise on the screen, -1 if they run the other way, and 0 if they lie on a line.
fn windingOf(xs: vec3i, ys: vec3i) -> i32 {
  return sign(wideSum(xs.yzx - xs, ys.zxy - ys, ys - ys.yzx, xs.zxy - xs).x);
}

fn isDrawn(instance: u32, winding: i32) -> bool {
  var drawn = winding != 0;
  @if(SINGLE_SIDED) {
    let body = bodyOf(instance);
    drawn &= (f32(winding) * body.handedness < 0.0) | (body.doubleSided != 0u);
  }
  return drawn;
}

fn edgesOf(xs: vec3i, ys: vec3i, winding: i32) -> Edges {
  return Edges(xs, ys, (ys - ys.yzx) * winding, (xs.yzx - xs) * winding);
}

/// The top-left rule. A sample exactly on an edge belongs to the triangle on its right, or failing that, below it.
/// Taking 1 from the other edges' functions lets one test, `>= 0`, serve all.
fn fillBias(edges: Edges) -> vec3i {
  let topLeft = (edges.stepX > vec3i(0)) | ((edges.stepX == vec3i(0)) & (edges.stepY > vec3i(0)));
  return select(vec3i(-1), vec3i(0), topLeft);
}

fn lowest(v: vec3i) -> i32 {
  return min(v.x, min(v.y, v.z));
}

fn highest(v: vec3i) -> i32 {
  return max(v.x, max(v.y, v.z));
}

/// The edge functions, over 256, at a sample `within` its tile. Pixels are whole multiples of 256 apart, so the low
/// byte of an edge function can never change its sign.
fn edgesAt(entry: Entry, piece: Piece, within: vec2u, offset: vec2i) -> vec3i {
  let fine = vec3i(vec3u(entry.fine) >> vec3u(0u, 8u, 16u)) & vec3i(255);
  let toSample = (fine + piece.stepX * offset.x + piece.stepY * offset.y) >> vec3u(8u);
  return entry.coarse + toSample + piece.stepX * i32(within.x) + piece.stepY * i32(within.y);
}
