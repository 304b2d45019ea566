import * as z from 'zod';
import { fraction, positive, vec3 } from './values.ts';

export const terrainKeys = {
  seed: z.int32().default(1).describe('Chooses the landscape.'),
  roughness: fraction.default(0.1).describe('The fractal dimension, less 2.'),
  levels: z.int().min(0).max(10).default(8).describe('Times that each triangle is split in four.'),
  size: z
    .union([positive, z.tuple([positive, positive]).readonly()])
    .default(2)
    .describe('Along x and z; one length or two.'),
  height: positive.optional().describe('From the lowest point to the highest. The default is a quarter of `size`.'),
  seaLevel: fraction.optional().describe('The share of `height` that is under water.'),
  island: z.boolean().default(false).describe('Whether the land sinks toward its edges.'),
};

const affineMap = z.strictObject({
  translate: vec3.default([0, 0, 0]),
  rotate: vec3.default([0, 0, 0]),
  scale: z.union([z.number(), vec3]).default(1),
  matrix: z.array(z.number()).length(16).readonly().optional(),
});

export type AffineMap = z.input<typeof affineMap>;

export const ifsKeys = {
  preset: z
    .enum(['sierpinski', 'menger', 'koch', 'fern', 'tree'])
    .optional()
    .describe('Gives the other keys their defaults.'),
  maps: z
    .array(affineMap)
    .max(256)
    .refine((maps) => maps.length > 0, 'must have at least one map')
    .readonly()
    .optional()
    .describe('Each has `translate`, `rotate` and `scale`, or `matrix`, as an object does.'),
  depth: z.int().min(0).max(64).optional().describe('Times that the maps are applied. The default is 3.'),
  smallest: fraction.optional().describe('A copy that has shrunk below this scale is divided no further.'),
  everyLevel: z.boolean().optional().describe('Whether a copy that is divided is drawn too, as a branch is.'),
};
