import * as z from 'zod';
import { MAX_TREE_LEVEL } from './formulas.ts';
import { color, fraction } from './values.ts';

const names = z.array(z.string().min(1)).readonly().default([]);

/** The keys under `render` that help to read a picture. */
export const effectSettings = {
  depthCue: fraction.default(0).describe('How much the far end of the scene fades.'),
  depthCueColor: color.optional().describe('What it fades to. The default is the background.'),
  treeLevel: z
    .int()
    .min(-1)
    .max(MAX_TREE_LEVEL)
    .default(-1)
    .describe("From 0, draws that level of each parametric surface's tree of bounds."),
  outline: names.describe('Names of objects that get an outline; `*` is all of them.'),
  outlineColor: color.default('#ff9c1a').describe('Colour of that outline.'),
  outlineWidth: z.int().min(1).max(16).default(2).describe('Its width, in pixels.'),
  highlight: names.describe("Names of objects whose pixels' bits are flipped; `*` is all of them."),
};
