// Takes the place of the tile pass for cut and blended triangles: lists each of their samples that is in front.

import constants::LONGEST_WALK;
import package::common::grid::{GROUP_SIZE, Invocation, groupIndex};
import package::common::lists::{append, lengthOf};
import package::common::samples::{maskKeeps, sampleOffset, samples};
import package::common::view::screenPoint;
import package::raster::atomics::listIfInFront;
import package::raster::batch::inScissor;
import package::raster::edges::{edgesAt, lowest};
import package::raster::records::{Entry, Piece, Visible};
import package::raster::tiles::{BINNED_TILES, UNFINISHED_TILES, pixelOfTile, tileOf, unpackPixel};

var<storage> pieces: array<Piece>;
var<storage> entries: array<Entry>;
var<storage> tileHeads: array<u32>;
var<storage> binnedTiles: array<u32>;

/// An invocation has four pixels, and up to four layers of each.
const MOST_SAMPLES = 16u;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (groupIndex(at) >= lengthOf(BINNED_TILES)) {
    return;
  }
  let tile = binnedTiles[groupIndex(at)];
  var next = tileHeads[tileOf(unpackPixel(tile))];
  for (var walked = 0u; next != 0u && walked * MOST_SAMPLES < LONGEST_WALK; walked++) {
    let entry = entries[next - 1u];
    let piece = pieces[entry.piece];
    next = entry.next;
    for (var i = 0u; i < 4u * samples.layers; i++) {
      let pixel = pixelOfTile(tile, at.lane + GROUP_SIZE * (i & 3u));
      let layer = i >> 2u;
      let offset = sampleOffset(pixel, layer);
      var covered = lowest(edgesAt(entry, piece, pixel - unpackPixel(tile), offset)) >= 0 && inScissor(pixel);
      @if(MASKS) { covered = covered && maskKeeps(piece.mask, pixel, layer); }
      if (covered) {
        let nearness = max(min(dot(piece.plane, screenPoint(pixel, vec2f(offset))), piece.nearest), piece.farthest);
        listIfInFront(pixel, layer, Visible(bitcast<u32>(nearness), piece.key));
      }
    }
  }
  if (next != 0u) {
    append(UNFINISHED_TILES, 1u);
  }
}
