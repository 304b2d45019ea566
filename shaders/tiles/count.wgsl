// Adds each triangle to the tiles that it touches. Its edges are homogeneous lines, so it needs no clipping.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::surface::triangleOf;
import package::common::view::view;
import package::raster::batch::{batch, findDraw};
import package::raster::edges::isDrawn;
import package::tiles::load::{LOAD_TILE, loadIndex};

/// A triangle has to reach this far into a tile, in pixels, so that rounding does not decide for one along its border.
const INSET = 1.0 / 64.0;

var<storage, read_write> tileLoads: array<atomic<u32>>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= batch.items) {
    return;
  }
  let draw = findDraw(itemIndex(at), false);
  let triangle = triangleOf(draw.instance, draw.firstTriangle + itemIndex(at) - draw.firstItem);
  let a = view.toClip * vec4f(triangle.corner, 1.0);
  let ab = view.toClip * vec4f(triangle.edges[0], 0.0);
  let ac = view.toClip * vec4f(triangle.edges[1], 0.0);
  let b = a + ab;
  let c = a + ac;
  let xs = vec3f(a.x, b.x, c.x);
  let ys = vec3f(a.y, b.y, c.y);
  let zs = vec3f(a.z, b.z, c.z);
  let ws = vec3f(a.w, b.w, c.w);
  let winding = sign(dot(a.xyw, cross(ab.xyw, ac.xyw)));
  if (all(zs < vec3f(0.0)) || all(zs > ws) || !isDrawn(draw.instance, i32(winding))) {
    return;
  }
  let edges = transpose(mat3x3f(cross(a.xyw, ab.xyw), cross(b.xyw, ac.xyw - ab.xyw), cross(ac.xyw, a.xyw))) * winding;

  let centre = 0.5 * vec2f(view.size);
  var low = vec2f(0.0, f32(view.bandTop / LOAD_TILE));
  var high = vec2f((vec2u(view.size.x, view.bandTop + view.bandHeight) - 1u) / LOAD_TILE);
  // One that passes behind the eye has no bounds on the screen.
  if (all(ws > vec3f(1e-20))) {
    let points = array(a.xy / a.w, b.xy / b.w, c.xy / c.w);
    low = max(low, floor((min(min(points[0], points[1]), points[2]) + centre + INSET) / f32(LOAD_TILE)));
    high = min(high, floor((max(max(points[0], points[1]), points[2]) + centre - INSET) / f32(LOAD_TILE)));
  }
  for (var y = low.y; y <= high.y; y += 1.0) {
    for (var x = low.x; x <= high.x; x += 1.0) {
      // The last tiles end with the picture.
      let start = vec2f(x, y) * f32(LOAD_TILE) - centre + INSET;
      let end = min((vec2f(x, y) + 1.0) * f32(LOAD_TILE) - centre, centre) - INSET;
      let reaches = any(xs > start.x * ws) && any(xs < end.x * ws) && any(ys > start.y * ws) && any(ys < end.y * ws);
      let deepest = max(edges[0] * start.x, edges[0] * end.x) + max(edges[1] * start.y, edges[1] * end.y) + edges[2];
      if (reaches && all(deepest > vec3f(0.0))) {
        atomicAdd(&tileLoads[loadIndex(vec2u(vec2f(x, y)))], 1u);
      }
    }
  }
}
