// A bounding volume hierarchy over boxes, in the layout that both devices walk. It is an array of rows of four words:
//   a record, one row:  three words for its owner's use, then the item's number, plus LAST if it ends its leaf;
//   a node, four rows:  x, y and z of both children, each as (low, low, high, high), then the links to both.
// A link is the row of a node, or LEAF plus the row of a leaf's first record.

import { Splitter } from './bvh-split.ts';

export const LEAF = 0x80000000;
export const LAST = 0x80000000;
/** The link to nothing. */
export const END = 0xffffffff;
/** No leaf has more nodes above it, so a stack of this size cannot overflow. */
export const MAX_DEPTH = 32;
/** Boxes grow by this share of their coordinates, which covers all that single precision rounds away. */
export const BOX_SLACK = 2 ** -21;

export const ROW_WORDS = 4;
export const NODE_ROWS = 4;
export const ITEM_WORD = 3;
export const LINKS_WORD = 12;

export interface Bvh {
  /** The records, then the nodes, each before its children. */
  readonly words: Uint32Array;
  /** The same memory. */
  readonly floats: Float32Array;
  readonly items: number;
  readonly root: number;
}

/** `boxes` has six numbers an item: its low corner, then its high one. A part of a tree has nodes above its root. */
export function buildBvh(boxes: Float32Array, leafSize: number, rootDepth = 0): Bvh {
  const items = boxes.length / 6;
  const splitter = new Splitter(boxes);
  const room = new Uint32Array(ROW_WORDS * (items + NODE_ROWS * items));
  let rows = items;

  function build(start: number, end: number, depth: number): number {
    const count = end - start;
    if (count <= leafSize) {
      for (let row = start; row < end; row++) room[ROW_WORDS * row + ITEM_WORD] = splitter.itemAt(row);
      room[ROW_WORDS * (end - 1) + ITEM_WORD] |= LAST;
      return LEAF | start;
    }
    const node = rows;
    rows += NODE_ROWS;
    const middle = divide(splitter, start, end, leafSize, depth);
    room[ROW_WORDS * node + LINKS_WORD] = build(start, middle, depth + 1);
    room[ROW_WORDS * node + LINKS_WORD + 1] = build(middle, end, depth + 1);
    return node;
  }

  const root = items === 0 ? END : build(0, items, rootDepth) >>> 0;
  const words = room.slice(0, ROW_WORDS * rows);
  const bvh = { words, floats: new Float32Array(words.buffer), items, root };
  fitBvh(bvh, boxes);
  return bvh;
}

/** Halving keeps a tree within MAX_DEPTH, however its items lie. */
export function divide(splitter: Splitter, start: number, end: number, leafSize: number, depth: number): number {
  const levelsIfHalved = 32 - Math.clz32(end - start - 1);
  const mustHalve = end - start <= 2 * leafSize || depth + levelsIfHalved >= MAX_DEPTH;
  return mustHalve ? splitter.halve(start, end) : splitter.split(start, end);
}

/** A copy of the tree, around items that have moved. */
export function refitted(bvh: Bvh, boxes: Float32Array): Bvh {
  const words = bvh.words.slice();
  const copy = { ...bvh, words, floats: new Float32Array(words.buffer) };
  fitBvh(copy, boxes);
  return copy;
}

/** Sets every node's boxes from the items', children first. The items may have moved since the tree was built. */
function fitBvh(bvh: Bvh, boxes: Float32Array): void {
  const { words, items } = bvh;
  for (let node = words.length - ROW_WORDS * NODE_ROWS; node >= ROW_WORDS * items; node -= ROW_WORDS * NODE_ROWS) {
    fitChildren(bvh, node, boxes);
  }
}

/** Sets the two boxes of the node that starts at word `node`. */
export function fitChildren(bvh: Bvh, node: number, boxes: Float32Array): void {
  for (let side = 0; side < 2; side++) {
    const link = bvh.words[node + LINKS_WORD + side] | 0;
    if (link & LEAF) fitLeaf(bvh, node + side, link & ~LEAF, boxes);
    else fitNode(bvh.floats, node + side, ROW_WORDS * link);
  }
}

function fitNode(floats: Float32Array, target: number, child: number): void {
  for (let row = 0; row < 3 * ROW_WORDS; row += ROW_WORDS) {
    floats[target + row] = Math.min(floats[child + row], floats[child + row + 1]);
    floats[target + row + 2] = Math.max(floats[child + row + 2], floats[child + row + 3]);
  }
}

function fitLeaf({ words, floats }: Bvh, target: number, first: number, boxes: Float32Array): void {
  let reach = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let row = first, item = 0; !(item & LAST); row++) {
      item = words[ROW_WORDS * row + ITEM_WORD] | 0;
      low = Math.min(low, boxes[6 * (item & ~LAST) + axis]);
      high = Math.max(high, boxes[6 * (item & ~LAST) + axis + 3]);
    }
    floats[target + ROW_WORDS * axis] = low;
    floats[target + ROW_WORDS * axis + 2] = high;
    reach = Math.max(reach, -low, high);
  }
  for (let axis = 0; axis < 3; axis++) {
    floats[target + ROW_WORDS * axis] -= BOX_SLACK * reach;
    floats[target + ROW_WORDS * axis + 2] += BOX_SLACK * reach;
  }
}
