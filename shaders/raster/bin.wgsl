// Walks each span, and links its piece into the list of every tile that the piece may cover.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::{append, fits, lengthOf};
import package::common::view::SUBPIXELS;
import package::raster::edges::{Edges, fillBias, lowest, wideSum};
import package::raster::records::{Entry, Piece, Span};
import package::raster::tiles::{BINNED_TILES, ENTRIES, SPANS, TILE, packPixel, tileOf, unpackPixel};

var<storage> pieces: array<Piece>;
var<storage> spans: array<Span>;
var<storage, read_write> entries: array<Entry>;
var<storage, read_write> tileHeads: array<atomic<u32>>;
var<storage, read_write> binnedTiles: array<u32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= lengthOf(SPANS)) {
    return;
  }
  let span = spans[itemIndex(at)];
  let piece = pieces[span.piece];
  let edges = Edges(piece.xs, piece.ys, piece.stepX, piece.stepY);

  // Each vertex is split into its nearest pixel and a remainder. The remainders' part is the same for all pixels.
  let pixelXs = (edges.xs + SUBPIXELS / 2) >> vec3u(8u);
  let pixelYs = (edges.ys + SUBPIXELS / 2) >> vec3u(8u);
  let rest = edges.stepX * (pixelXs * SUBPIXELS - edges.xs) + edges.stepY * (pixelYs * SUBPIXELS - edges.ys) + fillBias(edges);
  let fine = u32(dot(rest & vec3i(255), vec3i(1, 1 << 8u, 1 << 16u)));

  // The most that an edge function gains between a tile's first pixel and any of its samples.
  let gain = max(edges.stepX * i32(TILE), -edges.stepX) + max(edges.stepY * i32(TILE), -edges.stepY) + 1;

  for (var corner = unpackPixel(span.firstTile); corner.x <= span.lastX; corner.x += TILE) {
    let coarse = wideSum(edges.stepX, i32(corner.x) - pixelXs, edges.stepY, i32(corner.y) - pixelYs) + (rest >> vec3u(8u));
    if (lowest(coarse + gain) >= 0) {
      link(corner, Entry(coarse, fine, span.piece, 0u));
    }
  }
}

fn link(corner: vec2u, entry: Entry) {
  let index = append(ENTRIES, 1u);
  if (!fits(ENTRIES, index)) {
    return;
  }
  let next = atomicExchange(&tileHeads[tileOf(corner)], index + 1u);
  entries[index] = Entry(entry.coarse, entry.fine, entry.piece, next);
  if (next == 0u) {
    binnedTiles[append(BINNED_TILES, 1u)] = packPixel(corner);
  }
}
