import * as z from 'zod';
import { vec3 } from './values.ts';

export const formula = z
  .union([z.string(), z.number()], { error: 'must be a formula in quotes, or a number' })
  .meta({ control: 'formula' });

const parameter = z.union([
  z.number(),
  z
    .strictObject({ value: z.number(), min: z.number().optional(), max: z.number().optional() })
    .refine(({ value, min = value, max = value }) => min <= value && value <= max, {
      path: ['value'],
      error: 'must lie from min to max',
    }),
]);

/** The keys of anything that has formulas. */
export const formulaKeys = {
  let: z.record(z.string(), formula).optional().describe('Macros: formulas that the others use by name.'),
  parameters: z
    .record(z.string(), parameter)
    .optional()
    .describe('Named numbers, each a number or `{value, min, max}`. Changing one compiles nothing.'),
};

export type FormulaKeys = z.input<z.ZodObject<typeof formulaKeys>>;

/** The time comes first. */
export const parameterNames = ({ parameters = {} }: FormulaKeys): string[] => ['t', ...Object.keys(parameters)];

export function parameterValues({ parameters = {} }: FormulaKeys, time: number): number[] {
  return [time, ...Object.values(parameters).map((given) => (typeof given === 'number' ? given : given.value))];
}

const range = z.tuple([formula, formula]).readonly().default([0, 1]);

export const MAX_TREE_LEVEL = 30;

const treeLevel = z
  .int()
  .min(0)
  .max(MAX_TREE_LEVEL)
  .optional()
  .describe('Draws this level of its tree of bounds in its place.');
const upAxis = z
  .enum(['y', 'z'])
  .default('y')
  .describe('Which way is up in its coordinates. With `z`, it is turned upright.');
const timed = { ...formulaKeys, time: z.number().default(0).describe('The value of `t` when the scene begins.') };
const sheet = { ...timed, u: range.describe('From and to.'), v: range.describe('From and to.'), treeLevel };

export const parametricKeys = {
  x: formula.describe('Of u and v.'),
  y: formula.describe('Of u and v.'),
  z: formula.describe('Of u and v.'),
  ...sheet,
  upAxis,
};

export const heightFieldKeys = { f: formula.describe('The height, at x = u and z = -v.'), ...sheet };

export const implicitKeys = {
  f: formula.describe('Of x, y and z. The surface is where it is 0, and it is negative inside.'),
  ...timed,
  bounds: z
    .tuple([vec3, vec3])
    .readonly()
    .refine(([low, high]) => low.every((x, axis) => x < high[axis]), 'must be a lower corner and then a higher one')
    .default([
      [-1, -1, -1],
      [1, 1, 1],
    ])
    .describe('The lowest and highest corners of the box that it is cut to.'),
  cells: z.int().min(4).max(256).default(56).describe("Along each side of the grid for the rasteriser's mesh."),
  upAxis,
};

const MAX_BEZIER_SIDE = 8;
const side = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .refine(({ length }) => length >= 2 && length <= MAX_BEZIER_SIDE, `must have from 2 to ${MAX_BEZIER_SIDE} entries`)
    .readonly();

export const bezierKeys = {
  patches: z
    .array(
      side(side(vec3)).refine(
        (rows) => rows.every(({ length }) => length === rows[0].length),
        'must have rows of one length',
      ),
    )
    .readonly()
    .describe('Each is rows of control points `[x, y, z]`; 4 x 4 is bicubic. A row runs along u.'),
  treeLevel,
  upAxis,
};
