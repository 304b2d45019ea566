import * as z from 'zod';
import { bezierKeys, heightFieldKeys, implicitKeys, parametricKeys } from './formulas.ts';
import { ifsKeys, terrainKeys } from './fractals.ts';
import { materialSchema } from './materials.ts';
import { nonNegative, numbers, positive, vec3 } from './values.ts';

const common = {
  name: z.string().optional().describe('A label.'),
  material: z
    .union([z.string(), materialSchema])
    .optional()
    .describe("A material, or the name of one. A group's serves the children that have none."),
  translate: vec3.default([0, 0, 0]).describe('Applied last.'),
  rotate: vec3.default([0, 0, 0]).describe('Degrees about the fixed x, y and z axes, in that order.'),
  scale: z.union([z.number(), vec3]).default(1).describe('One factor or three; applied first.'),
  velocity: vec3.optional().describe('Added to `translate` each second.'),
  spin: vec3.optional().describe('Added to `rotate` each second.'),
  matrix: z
    .array(z.number())
    .length(16)
    .readonly()
    .optional()
    .describe('By columns; replaces `translate`, `rotate` and `scale`.'),
};

const radius = positive.default(1).describe('Radius.');
const height = positive.default(2).describe('Length along y.');
const segments = z
  .int()
  .min(3)
  .max(1024)
  .optional()
  .describe('Makes it a mesh with this many facets around, in every method.');
const capped = z.boolean().default(true).describe('Whether the ends are closed.');
const ring = z
  .array(vec3)
  .refine((points) => points.length >= 3, 'must have at least 3 points')
  .readonly();

const shape = <Name extends string, Keys extends z.ZodRawShape>(name: Name, keys: Keys) =>
  z.strictObject({ shape: z.literal(name), ...common, ...keys });

const leaves = [
  shape('model', {
    file: z.string().min(1).describe('Path of a model file, relative to the scene file.'),
    upAxis: z.enum(['y', 'z']).default('y').describe('Which way is up in the file. With `z`, it is turned upright.'),
    materials: z
      .record(z.string(), materialSchema)
      .optional()
      .describe("Replacements for the file's materials, by name."),
    clip: z
      .union([z.boolean(), z.string(), z.number(), z.array(z.union([z.string(), z.number()])).readonly()])
      .optional()
      .describe(
        'The animation to play: a name, a number from 0, a list, `true` for all or `false`. The default is the first.',
      ),
    loop: z.boolean().default(true).describe('Whether a clip repeats. If not, its last pose stays.'),
    time: z.number().optional().describe("Seconds into the clip when the scene's time is 0."),
  }),
  shape('mesh', {
    positions: numbers.describe('Three numbers per vertex.'),
    indices: numbers
      .optional()
      .describe('Three per triangle. With no indices of any kind, each three vertices make one.'),
    normals: numbers.optional().describe('Three per vertex. The default is smooth, split at creases over 40°.'),
    uvs: numbers.optional().describe("Two per vertex; (0, 0) is a picture's top left corner."),
    colors: numbers.optional().describe('Three or four per vertex, in linear light.'),
    lines: numbers.optional().describe('Two indices per segment.'),
    points: numbers.optional().describe('One index per point.'),
  }),
  shape('terrain', terrainKeys),
  shape('sphere', { radius, segments }),
  shape('box', {
    size: z.tuple([positive, positive, positive]).readonly().default([1, 1, 1]).describe('Edge lengths.'),
  }),
  shape('plane', {
    size: z.tuple([positive, positive]).readonly().default([2, 2]).describe('Along x and z; it faces +y.'),
  }),
  shape('disk', { radius, innerRadius: nonNegative.default(0).describe('Radius of the hole.'), segments }),
  shape('cylinder', { radius, height, capped, segments }),
  shape('cone', { radius, topRadius: nonNegative.default(0).describe('Radius at the top.'), height, capped, segments }),
  shape('torus', { radius, tube: positive.default(0.25).describe('Radius of the tube, which circles y.'), segments }),
  shape('quadric', {
    coefficients: z
      .array(z.number())
      .length(10)
      .readonly()
      .describe('Of x², y², z², xy, yz, zx, x, y, z and 1. The sum is negative inside.'),
    bounds: z
      .array(vec3)
      .length(2)
      .readonly()
      .default([
        [-1, -1, -1],
        [1, 1, 1],
      ])
      .describe('The lowest and highest corners of the box that it is cut to.'),
    capped: capped.describe('Whether the cuts are closed.'),
  }),
  shape('polygon', {
    points: ring.describe('Corners, each `[x, y, z]`, in one plane and counter-clockwise from the front.'),
    holes: z.array(ring).readonly().default([]).describe('A list of corners for each hole.'),
  }),
  shape('parametric', parametricKeys),
  shape('heightfield', heightFieldKeys),
  shape('implicit', implicitKeys),
  shape('bezier', bezierKeys),
] as const;

const bareGroup = shape('group', {});
const bareIfs = shape('ifs', ifsKeys);
const bareCsg = shape('csg', {
  operation: z
    .enum(['union', 'intersection', 'difference'])
    .describe('A difference is the first child without all the others.'),
});

export type SceneObject =
  z.input<(typeof leaves)[number]> | (z.input<typeof bareGroup | typeof bareCsg | typeof bareIfs> & Parent);
/** TypeScript 5 follows the cycle only through an interface. */
interface Parent {
  children?: readonly SceneObject[];
}

/** An object with every default filled in. */
export type FullObject =
  z.output<(typeof leaves)[number]> | (z.output<typeof bareGroup | typeof bareCsg | typeof bareIfs> & FullParent);
interface FullParent {
  children: readonly FullObject[];
}

const child: z.ZodType<FullObject, SceneObject> = z.lazy(() => objectSchema);
const children = (meaning: string) => z.array(child).readonly().default([]).describe(meaning);

export const objectSchema = z.discriminatedUnion('shape', [
  ...leaves,
  bareGroup.extend({ children: children('Objects that move together.') }),
  bareCsg.extend({
    children: children('Closed shapes, meshes and models, groups of them, and other solids.'),
  }),
  bareIfs.extend({ children: children("What is copied. The default is the preset's shape, or a box.") }),
]);
