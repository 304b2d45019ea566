import * as z from 'zod';

const pair = z.tuple([z.number(), z.number()]).readonly();
export const WRAPS = ['repeat', 'clamp', 'mirror'] as const;
export const FILTERS = ['trilinear', 'bilinear', 'nearest'] as const;
const wrap = z.enum(WRAPS);

const pictureKeys = {
  texture: z.string().min(1).describe('Path of a picture, relative to the scene file.'),
  channel: z
    .enum(['r', 'g', 'b', 'a'])
    .optional()
    .describe('Which one gives a single number. The default is `r`, or for opacity `a` if the picture has alpha.'),
  colorSpace: z
    .enum(['srgb', 'linear'])
    .optional()
    .describe('How an 8-bit picture is encoded. The default is `srgb` for a colour, else `linear`.'),
  uvSet: z.int().min(0).max(1).default(0).describe("Which of the mesh's two sets of UVs to use."),
  scale: pair.default([1, 1]).describe('Multiplies the UVs; applied first.'),
  rotation: z.number().default(0).describe('Degrees by which the UVs turn about (0, 0), as in glTF.'),
  offset: pair.default([0, 0]).describe('Added to the UVs; applied last.'),
  wrap: z
    .union([wrap, z.tuple([wrap, wrap]).readonly()])
    .default('repeat')
    .describe('What lies outside 0 to 1; one for both axes, or one for each.'),
  filter: z.enum(FILTERS).default('trilinear').describe('How texels are blended.'),
};

export const textureSchema = z.strictObject(pictureKeys);

/** A value that is either the same everywhere, or a picture times a `factor` of the same kind. */
export function varying<Value extends z.ZodType>(value: Value) {
  const factor = value.optional().describe('Multiplies the picture. The default is 1.');
  return z.union([value, textureSchema.extend({ factor })]);
}

/** A picture whose effect can be weakened. */
export const detailMap = textureSchema.extend({
  strength: z.number().default(1).describe('How much of the effect shows.'),
});

export type Texture = z.input<typeof textureSchema>;
export type FullTexture = z.output<typeof textureSchema>;

export function isTexture<Value>(value: Value): value is Extract<Value, { texture: string }> {
  return typeof value === 'object' && value !== null && 'texture' in value;
}

/** The part of a value that is the same everywhere. */
export function factorOf<Value>(value: Value | { texture: string; factor?: Value }): Value | 1 {
  return isTexture(value) ? ((value as { factor?: Value }).factor ?? 1) : (value as Value);
}
