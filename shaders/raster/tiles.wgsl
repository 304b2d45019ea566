// How the band is cut into tiles, and the lists that the rasteriser's passes hand on.

import constants::LAYERS;
import package::common::lists::append;
import package::common::view::view;

const TILE_BITS = 4u;
const TILE = 1u << TILE_BITS;

// In the order of gpu/raster/capacities.ts.
const FRAGMENTS = 0u;
const LARGE_TRIANGLES = 1u;
const PIECES = 2u;
const SPANS = 3u;
const ENTRIES = 4u;
const BLENDED = 5u;
const SMALL_ENTRIES = 6u;
const SHOWN_CLUSTERS = 7u;
const BINNED_TILES = 8u;
const SEEN_TILES = 9u;
/// These have no room. A tile's or a sample's list that is too long to walk overflows one.
const UNFINISHED_TILES = 10u;
const UNFINISHED_SAMPLES = 11u;
const UNSWEPT_TILES = 12u;

fn tilesAcross() -> u32 {
  return (view.size.x + TILE - 1u) >> TILE_BITS;
}

fn tileOf(pixel: vec2u) -> u32 {
  return ((pixel.y - view.bandTop) >> TILE_BITS) * tilesAcross() + (pixel.x >> TILE_BITS);
}

/// Lists name a tile by its first pixel, which saves a division.
fn packPixel(pixel: vec2u) -> u32 {
  return pixel.x | (pixel.y << 16u);
}

fn unpackPixel(packed: u32) -> vec2u {
  return vec2u(packed & 0xffffu, packed >> 16u);
}

/// A pixel and a layer in one word.
fn packPlace(pixel: vec2u, layer: u32) -> u32 {
  return packPixel(pixel) | (layer << 30u);
}

fn pixelOfPlace(place: u32) -> vec2u {
  return unpackPixel(place & 0x3fffffffu);
}

fn layerOfPlace(place: u32) -> u32 {
  return place >> 30u;
}

// For passes with an invocation for each pixel of the listed tiles. A band has too few tiles to need a folded
// dispatch, so no invocation lies past the list's end.

fn tileOfItem(item: u32) -> u32 {
  return item >> (2u * TILE_BITS);
}

fn pixelOfTile(corner: u32, item: u32) -> vec2u {
  return unpackPixel(corner) + (vec2u(item, item >> TILE_BITS) & vec2u(TILE - 1u));
}

/// Into `visibility`, whose rows are padded to whole tiles.
fn sampleIndex(pixel: vec2u, layer: u32) -> u32 {
  let paddedWidth = (view.size.x + TILE - 1u) & ~(TILE - 1u);
  return ((pixel.y - view.bandTop) * paddedWidth + pixel.x) * LAYERS + layer;
}

var<storage, read_write> tileIsSeen: array<atomic<u32>>;
var<storage, read_write> seenTiles: array<u32>;

/// Puts a pixel's tile on the list to be shaded, once.
fn markSeen(pixel: vec2u) {
  let seen = &tileIsSeen[tileOf(pixel)];
  if (atomicLoad(seen) == 0u && atomicExchange(seen, 1u) == 0u) {
    seenTiles[append(SEEN_TILES, 1u)] = packPixel(pixel & vec2u(~(TILE - 1u)));
  }
}
