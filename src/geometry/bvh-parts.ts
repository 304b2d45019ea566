// Builds the very tree of `buildBvh`, with its lower branches built elsewhere, such as on other threads.

import { type Bvh, divide, fitChildren, ITEM_WORD, LAST, LEAF, LINKS_WORD, NODE_ROWS, ROW_WORDS } from './bvh.ts';
import { Splitter } from './bvh-split.ts';

export type BuildPart = (boxes: Float32Array, leafSize: number, rootDepth: number) => Promise<Bvh>;

type Branch = { readonly start: number; readonly part: Bvh } | { readonly children: readonly Branch[] };

const NODE_WORDS = ROW_WORDS * NODE_ROWS;

/** No part has more than `partSize` items, which must be above `leafSize`. */
export async function buildBvhInParts(
  boxes: Float32Array,
  leafSize: number,
  partSize: number,
  buildPart: BuildPart,
): Promise<Bvh> {
  const items = boxes.length / 6;
  const splitter = new Splitter(boxes);

  async function grow(start: number, end: number, depth: number): Promise<Branch> {
    if (end - start <= partSize) return { start, part: await buildPart(splitter.boxesOf(start, end), leafSize, depth) };
    const middle = divide(splitter, start, end, leafSize, depth);
    return { children: await Promise.all([grow(start, middle, depth + 1), grow(middle, end, depth + 1)]) };
  }

  const trunk = await grow(0, items, 0);
  const words = new Uint32Array(ROW_WORDS * items + nodeWordsOf(trunk));
  const bvh = { words, floats: new Float32Array(words.buffer), items, root: 0 };
  let next = ROW_WORDS * items;

  /** Writes a branch from word `next` on, and gives its link. */
  function graft(branch: Branch): number {
    const first = next;
    if ('children' in branch) {
      next += NODE_WORDS;
      words.set(branch.children.map(graft), first + LINKS_WORD);
      fitChildren(bvh, first, boxes);
      return first / ROW_WORDS;
    }
    const { start, part } = branch;
    for (let row = 0; row < part.items; row++) {
      const word = part.words[ROW_WORDS * row + ITEM_WORD];
      words[ROW_WORDS * (start + row) + ITEM_WORD] = splitter.itemAt(start + (word & ~LAST)) | (word & LAST);
    }
    const moved = (link: number): number => link + (link & LEAF ? start : first / ROW_WORDS - part.items);
    words.set(part.words.subarray(ROW_WORDS * part.items), first);
    next += nodeWordsOf(branch);
    for (let link = first + LINKS_WORD; link < next; link += NODE_WORDS) {
      words[link] = moved(words[link]);
      words[link + 1] = moved(words[link + 1]);
    }
    return moved(part.root);
  }

  return { ...bvh, root: graft(trunk) };
}

function nodeWordsOf(branch: Branch): number {
  if ('part' in branch) return branch.part.words.length - ROW_WORDS * branch.part.items;
  return branch.children.reduce((sum, child) => sum + nodeWordsOf(child), NODE_WORDS);
}
