// One workgroup draws a tile's list. Each invocation keeps the z-buffer of a 4 x 4 block of one layer in its
// registers, so there is no barrier and no atomic.

import constants::{LAYERS, LONGEST_WALK};
import package::common::grid::{Invocation, groupIndex};
import package::common::lists::{append, lengthOf};
import package::common::samples::{sampleOffset, samples};
import package::common::view::screenPoint;
import package::raster::edges::edgesAt;
import package::raster::records::{Entry, Piece, Visible, isNearer};
import package::raster::tiles::{BINNED_TILES, TILE, UNFINISHED_TILES, markSeen, sampleIndex, tileOf, unpackPixel};

var<storage> pieces: array<Piece>;
var<storage> entries: array<Entry>;
var<storage> tileHeads: array<u32>;
var<storage> binnedTiles: array<u32>;
var<storage, read_write> visibility: array<Visible>;

const BLOCKS = 16u;
@if(!JITTER) const TURNS_PER_ENTRY = 1u;
@if(JITTER) const TURNS_PER_ENTRY = 16u;
const ACROSS = vec4i(0, 1, 2, 3);

/// Four samples side by side.
struct Row {
  nearness: vec4f,
  key: vec4u,
}

/// A piece, as it lies over a row.
struct Cover {
  edges: array<vec4i, 3>,
  nearness: vec4f,
  maskCells: vec4u,
}

@compute @workgroup_size(BLOCKS * LAYERS)
fn main(at: Invocation) {
  let layer = at.lane / BLOCKS;
  if (groupIndex(at) >= lengthOf(BINNED_TILES) || layer >= samples.layers) {
    return;
  }
  let corner = unpackPixel(binnedTiles[groupIndex(at)]);
  let block = vec2u(at.lane << 2u, at.lane) & vec2u(12u);
  let pixel = corner + block;
  let offset = sampleOffset(pixel, layer);
  let point = screenPoint(pixel, vec2f(offset));

  var rows: array<Row, 4>;
  var next = tileHeads[tileOf(corner)];
  var walked = 0u;
  loop {
    let entry = entries[next - 1u];
    let piece = pieces[entry.piece];
    next = entry.next;

    let first = edgesAt(entry, piece, block, offset);
    let cover = Cover(
      array(first.x + piece.stepX.x * ACROSS, first.y + piece.stepX.y * ACROSS, first.z + piece.stepX.z * ACROSS),
      dot(piece.plane, point) + piece.plane.x * vec4f(ACROSS),
      vec4u(ACROSS) ^ vec4u(samples.maskShifts[layer]),
    );
    @if(!JITTER) {
      rows[0] = drawRow(rows[0], piece, cover, 0);
      rows[1] = drawRow(rows[1], piece, cover, 1);
      rows[2] = drawRow(rows[2], piece, cover, 2);
      rows[3] = drawRow(rows[3], piece, cover, 3);
    }
    @if(JITTER)
    for (var y = 0; y < 4; y++) {
      rows[y] = drawRow(rows[y], piece, jittered(cover, entry, piece, pixel, layer, y), y);
    }
    continuing {
      walked += TURNS_PER_ENTRY;
      break if next == 0u || walked >= LONGEST_WALK;
    }
  }
  if (next != 0u) {
    append(UNFINISHED_TILES, 1u);
  }

  storeRow(rows[0], pixel, layer);
  storeRow(rows[1], pixel + vec2u(0u, 1u), layer);
  storeRow(rows[2], pixel + vec2u(0u, 2u), layer);
  storeRow(rows[3], pixel + vec2u(0u, 3u), layer);
  if (any((rows[0].key | rows[1].key | rows[2].key | rows[3].key) != vec4u(0u))) {
    markSeen(corner);
  }
}

/// The cover of a block's first row, if its samples lay where those of row `y` do.
fn jittered(even: Cover, entry: Entry, piece: Piece, block: vec2u, layer: u32, y: i32) -> Cover {
  var cover = even;
  for (var x = 0u; x < 4u; x++) {
    let pixel = block + vec2u(x, 0u);
    let offset = sampleOffset(pixel + vec2u(0u, u32(y)), layer);
    let edges = edgesAt(entry, piece, pixel & vec2u(TILE - 1u), offset);
    let here = vec4u(ACROSS) == vec4u(x);
    cover.edges = array(select(cover.edges[0], vec4i(edges.x), here), select(cover.edges[1], vec4i(edges.y), here), select(cover.edges[2], vec4i(edges.z), here));
    cover.nearness = select(cover.nearness, vec4f(dot(piece.plane, screenPoint(pixel, vec2f(offset)))), here);
  }
  return cover;
}

fn drawRow(row: Row, piece: Piece, cover: Cover, y: i32) -> Row {
  let down = piece.stepY * y;
  var covered = ((cover.edges[0] + down.x) | (cover.edges[1] + down.y) | (cover.edges[2] + down.z)) >= vec4i(0);
  @if(MASKS) { covered &= ((vec4u(piece.mask) >> (cover.maskCells ^ vec4u(4u * u32(y)))) & vec4u(1u)) != vec4u(0u); }

  let nearness = max(min(cover.nearness + piece.plane.y * f32(y), vec4f(piece.nearest)), vec4f(piece.farthest));
  let wins = covered & ((nearness > row.nearness) | ((nearness == row.nearness) & (vec4u(piece.key) > row.key)));
  var key = select(row.key, vec4u(piece.key), wins);
  @if(SHOW_COST) { key = row.key + vec4u(covered); }
  return Row(select(row.nearness, nearness, wins), key);
}

fn storeRow(row: Row, pixel: vec2u, layer: u32) {
  let first = sampleIndex(pixel, layer);
  let nearness = bitcast<vec4u>(row.nearness);
  store(first, Visible(nearness.x, row.key.x));
  store(first + LAYERS, Visible(nearness.y, row.key.y));
  store(first + 2u * LAYERS, Visible(nearness.z, row.key.z));
  store(first + 3u * LAYERS, Visible(nearness.w, row.key.w));
}

/// Small triangles and earlier batches may be there already.
fn store(index: u32, drawn: Visible) {
  let before = visibility[index];
  @if(SHOW_COST) { visibility[index].key = before.key + drawn.key; }
  @if(!SHOW_COST)
  if (isNearer(drawn, before)) {
    visibility[index] = drawn;
  }
}
