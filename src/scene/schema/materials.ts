import * as z from 'zod';
import { bumpMap, detailMap, reflectionMap, varying } from './textures.ts';
import { color, fraction, nonNegative, positive } from './values.ts';

export const MATERIAL_MODELS = ['unlit', 'lambert', 'phong', 'blinn', 'cook-torrance', 'pbr'] as const;
export type MaterialModel = (typeof MATERIAL_MODELS)[number];

const GLOSSY = ['phong', 'blinn'];

const [real, imaginary] = [positive.max(1e6), nonNegative.max(1e6)];
const complexIndex = z.strictObject({
  n: z.tuple([real, real, real]).readonly().describe('Real part, for red, green and blue.'),
  k: z.tuple([imaginary, imaginary, imaginary]).readonly().describe('Imaginary part.'),
});

const maskRow = z.string().regex(/^[01]{4}$/, 'must be four zeros and ones, such as "1010"');
const mask = z.union([
  z.tuple([maskRow, maskRow, maskRow, maskRow]).readonly(),
  z.array(z.int().min(0).max(1)).length(16).readonly(),
  z.string().regex(/^[01]{16}$/, 'must be 16 zeros and ones'),
]);

const material = z.strictObject({
  model: z
    .enum(MATERIAL_MODELS)
    .optional()
    .describe(
      'How the surface reflects light. The default is `blinn`, unless a key of `pbr` or `cook-torrance` is given.',
    ),
  color: varying(color)
    .default([0.8, 0.8, 0.8])
    .describe("Diffuse reflectance, or a metal's; also tints transmitted light."),
  vertexColors: z.boolean().default(true).describe("Whether the mesh's colours multiply `color` and `opacity`."),
  emission: varying(color).default(0).describe('Radiance that leaves the front side. Untextured, it lights the scene.'),
  backEmission: z.boolean().default(false).describe('Whether the back side emits too.'),
  opacity: varying(fraction).default(1).describe('The share of the surface that is there.'),
  alphaCutoff: nonNegative
    .optional()
    .meta({ description: 'Makes opacity 1 from this value up, and 0 below.', slider: [0, 1] }),
  mask: mask
    .optional()
    .describe('A 4 x 4 pattern of the samples that it covers: four rows such as `"1010"`, or 16 zeros and ones.'),
  specular: varying(color).default(0.04).meta({ description: 'Reflectance of the highlight.', appliesTo: GLOSSY }),
  shininess: varying(
    z
      .number()
      .min(0)
      .max(1e6)
      .meta({ slider: [1, 500] }),
  )
    .default(50)
    .meta({ description: 'Exponent of the highlight.', appliesTo: GLOSSY }),
  roughness: varying(fraction)
    .default(0.5)
    .describe("Its square is the spread of the facets' slopes. If it is given, it also blurs `mirror` and glass."),
  metallic: varying(fraction)
    .default(0)
    .meta({ description: 'The share that is metal.', appliesTo: ['pbr'] }),
  facets: z
    .enum(['beckmann', 'gaussian'])
    .default('beckmann')
    .meta({ description: "The distribution of the facets' slopes.", appliesTo: ['cook-torrance'] }),
  metal: z
    .union([z.enum(['gold', 'copper', 'silver']), complexIndex])
    .optional()
    .meta({
      description: 'A metal, or a complex index `{n, k}`. Without one, a plastic of `color` and `ior`.',
      appliesTo: ['cook-torrance'],
    }),
  mirror: varying(color).default(0).describe('Reflectance as a perfect mirror.'),
  transmission: varying(fraction).default(0).describe('The share of the surface that is clear glass.'),
  ior: varying(
    z
      .number()
      .min(0.1)
      .max(10)
      .meta({ slider: [1, 2.5] }),
  )
    .default(1.5)
    .describe('Refractive index.'),
  thin: z
    .boolean()
    .default(false)
    .describe('Whether glass is a sheet that light crosses unbent, not the skin of a solid.'),
  attenuation: z
    .strictObject({
      color: color.describe('The share of light that is left after `distance`.'),
      distance: positive.default(1).describe("In the scene's units."),
    })
    .optional()
    .describe('How the inside of glass absorbs light: `{color, distance}`.'),
  fresnel: z
    .boolean()
    .default(true)
    .describe('Without it, `color`, `mirror` and `transmission` are constant weights that simply add, as in NFF.'),
  normal: detailMap.optional().describe('A normal map in tangent space, with green up.'),
  bump: bumpMap.optional().describe('Heights that tilt the normal, from a picture, a solid or a formula.'),
  reflection: reflectionMap.optional().describe('A panorama or a cube that its mirror shows in place of the scene.'),
  occlusion: detailMap.optional().describe('How much ambient and environment light reaches each point.'),
  doubleSided: z.boolean().default(true).describe('Whether the back side is drawn. It blocks light either way.'),
});

/** Named, or the package's declarations would spell it out for every shape: megabytes that each user must check. */
export interface MaterialSchema extends z.ZodObject<typeof material.shape, z.core.$strict> {}
export const materialSchema: MaterialSchema = material;

export type Material = z.input<typeof materialSchema>;

/** A key that only one model reads chooses that model. */
export function modelOf({ model, metal, facets, roughness, metallic }: Material): MaterialModel {
  return model ?? (metal || facets ? 'cook-torrance' : (roughness ?? metallic) !== undefined ? 'pbr' : 'blinn');
}
