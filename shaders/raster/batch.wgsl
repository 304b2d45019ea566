// Instances are drawn in batches that fit the buffers. The host is gpu/raster/batches.ts.

/// Some of one instance's triangles. Among the batch's vertices and triangles it takes whole clusters' worth.
struct Draw {
  instance: u32,
  firstTriangle: u32,
  /// Where its vertices start among the batch's.
  firstSlot: u32,
  slots: u32,
  /// Where its triangles start among the batch's.
  firstItem: u32,
  items: u32,
  /// Where its mesh's triangles start in `triangles`.
  firstMember: u32,
}

struct Batch {
  /// The first and last pixels that may be drawn.
  scissorLow: vec2i,
  scissorHigh: vec2i,
  draws: u32,
  slots: u32,
  items: u32,
  /// Whether an earlier batch has already drawn into `visibility`.
  follows: u32,
  /// Of the whole scene.
  instanceCount: u32,
}

var<uniform> batch: Batch;
var<storage> draws: array<Draw>;

fn inScissor(pixel: vec2u) -> bool {
  return all((vec2i(pixel) >= batch.scissorLow) & (vec2i(pixel) <= batch.scissorHigh));
}

/// The draw that holds a vertex slot, or else a triangle item.
fn findDraw(index: u32, isSlot: bool) -> Draw {
  var found = 0u;
  @if(!ONE_INSTANCE)
  for (var step = (1u << firstLeadingBit(batch.draws)); step > 0u; step >>= 1u) {
    let probe = min(found + step, batch.draws - 1u);
    let first = select(draws[probe].firstItem, draws[probe].firstSlot, isSlot);
    found = select(found, probe, first <= index);
  }
  var draw = draws[found];
  @if(ONE_INSTANCE) { draw.instance = 0u; }
  return draw;
}
