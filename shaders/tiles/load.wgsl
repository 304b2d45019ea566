// The `tiles` view: how many triangles touch each tile, hidden or not.

import package::common::view::view;

const LOAD_TILE = 16u;

/// Into a list of the tiles that hold the band.
fn loadIndex(tile: vec2u) -> u32 {
  return (tile.y - view.bandTop / LOAD_TILE) * ((view.size.x + LOAD_TILE - 1u) / LOAD_TILE) + tile.x;
}
