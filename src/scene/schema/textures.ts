import * as z from 'zod';
import { formula, formulaKeys } from './formulas.ts';
import { PROJECTIONS, SOLIDS } from './map-kinds.ts';
import { type Color, color, fraction, vec3 } from './values.ts';

const pair = z.tuple([z.number(), z.number()]).readonly();
export const WRAPS = ['repeat', 'clamp', 'mirror'] as const;
export const FILTERS = ['trilinear', 'bilinear', 'nearest', 'summed-area', 'ewa'] as const;
const wrap = z.enum(WRAPS);

const path = z.string().min(1).describe('Path of a picture, relative to the scene file.');

const pictureKeys = {
  texture: path,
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
  projection: z
    .enum(PROJECTIONS)
    .optional()
    .describe("Makes UVs that fit the object's bounds, in place of the mesh's."),
  axis: z
    .enum(['x', 'y', 'z'])
    .optional()
    .describe('That of the projection. The default is `y` for a round one, else `z`.'),
  arc: z.number().min(1).max(360).default(360).describe('Degrees that the picture spans around a sphere or cylinder.'),
  facing: z.number().default(0).describe('Degrees about the axis from the front to the middle of the picture.'),
  band: z
    .tuple([fraction, fraction])
    .readonly()
    .refine(([bottom, top]) => top - bottom >= 1e-4, 'must rise from a bottom to a top, within 0 to 1')
    .default([0, 1])
    .describe("The picture's bottom and top, as shares of a projection's height."),
};

const side = z.number().min(1e-9).max(1e9);

export const solidSchema = z.strictObject({
  solid: z.enum(SOLIDS).describe("A pattern in the object's own coordinates."),
  size: z
    .union([side, z.tuple([side, side, side]).readonly()])
    .optional()
    .describe('Of one check, ring, vein or blob. The default is 0.25; 0.08 for wood, and 0.4 for marble.'),
  rotate: vec3.default([0, 0, 0]).describe('Degrees by which the pattern turns about x, y and z.'),
  translate: vec3.default([0, 0, 0]).describe('Moves the pattern.'),
  octaves: z.int().min(1).max(8).default(5).describe('Layers of noise, each twice as fine as the last.'),
  gain: fraction.default(0.5).describe('The strength of each layer, against the last.'),
  turbulence: z.number().min(0).max(10).default(1).describe('How far noise bends rings and veins.'),
  count: z.int().min(1).max(1000).default(20).describe('Dimples around the equator.'),
});

const onePattern = z.strictObject({ formula, ...formulaKeys });

export const patternSchema = onePattern.extend({
  formula: z
    .union([...formula.options, z.tuple([formula, formula, formula]).readonly()], {
      error: 'must be a formula in quotes, or a list of three: red, green and blue',
    })
    .describe('Of x, y, z, u, v and t. A colour takes one for a grey, or three for linear red, green and blue.'),
});

export const textureSchema = z.strictObject(pictureKeys);

/** A union that blames the form which the user meant: `tags` has, for each form, the key that marks it. */
function tagged<const Forms extends readonly z.ZodType[]>(forms: Forms, tags: readonly string[]) {
  const blame = ({ issues }: z.core.ParsePayload): void => {
    for (const issue of issues) {
      if (issue.code !== 'invalid_union' || issue.path?.length || issue.errors.length !== forms.length) continue;
      const meant = tags.findIndex((tag) => tag in Object(issue.input));
      // What is no object can only have been meant as the first form.
      const form = meant < 0 && Object(issue.input) !== issue.input ? 0 : meant;
      if (form >= 0) Object.assign(issue, { errors: [issue.errors[form]] });
    }
  };
  return z.union(forms).check(z.superRefine((_, payload) => blame(payload), { when: () => true }));
}

/** What a picture and a solid take besides, when they give a value of this kind. */
export function valueKeys<Value extends z.ZodType>(value: Value) {
  return {
    factor: value.optional().describe('Multiplies a picture. The default is 1.'),
    base: value
      .optional()
      .describe("Shows outside a label, and through a picture's alpha. The default is the key's own."),
    between: z.tuple([value, value]).readonly().optional().describe('The values at the two ends of a solid.'),
  };
}

/** A value that is the same everywhere, or comes from a picture, a solid or a formula. */
export function varying<Value extends z.ZodType>(value: Value) {
  const { factor, base, between } = valueKeys(value);
  const pattern = Object.is(value, color) ? patternSchema : onePattern;
  return tagged(
    [value, textureSchema.extend({ factor, base }), solidSchema.extend({ between }), pattern],
    ['', 'texture', 'solid', 'formula'],
  );
}

const strength = z.number().default(1).describe('How much of the effect shows.');

/** A picture whose effect can be weakened. */
export const detailMap = textureSchema.extend({ strength });

export const bumpKeys = {
  height: z
    .number()
    .min(-1e9)
    .max(1e9)
    .optional()
    .describe(
      "From black to white, in the object's own units. The default is 4 texels, 0.15 of a solid's period, or 1 for a formula.",
    ),
  strength: z.number().min(-1000).max(1000).default(1).describe('Multiplies the height.'),
};

export const bumpMap = tagged(
  [textureSchema.extend(bumpKeys), solidSchema.extend(bumpKeys), onePattern.extend(bumpKeys)],
  ['texture', 'solid', 'formula'],
);

export const reflectionKeys = {
  texture: path.describe('Path of a panorama.'),
  cube: z
    .array(z.strictObject({ texture: path }))
    .length(6)
    .readonly()
    .describe('In place of a panorama, six `{"texture": PATH}`: +x, -x, +y, -y, +z, -z.'),
  intensity: z.number().min(0).max(1e6).default(1).describe('Multiplies the pictures.'),
  rotation: z.number().default(0).describe('Degrees about y.'),
};

const reflection = z.strictObject(reflectionKeys);
export const reflectionMap = tagged(
  [reflection.omit({ cube: true }), reflection.omit({ texture: true })],
  ['texture', 'cube'],
);

export type Texture = z.input<typeof textureSchema>;
export type FullTexture = z.output<typeof textureSchema>;
export type FullSolid = z.output<typeof solidSchema>;
export type Pattern = z.output<typeof patternSchema>;
export type FullBump = z.output<typeof bumpMap>;
export type FullReflection = z.output<typeof reflectionMap>;

type Varied = { texture: string } | { solid: string } | { formula: unknown };

/** A picture, a solid or a formula. */
export function isTexture<Value>(value: Value): value is Extract<Value, Varied> {
  return typeof value === 'object' && value !== null && ('texture' in value || 'solid' in value || 'formula' in value);
}

/** The part of a value that is the same everywhere. */
export function factorOf(value: Color | (Varied & { factor?: Color })): Color {
  return isTexture(value) ? (value.factor ?? 1) : value;
}
