import * as z from 'zod';
import { color, direction, nonNegative, vec3 } from './values.ts';

const common = {
  name: z.string().optional().describe('A label.'),
  color: color.default('#ffffff').describe('Colour of the light.'),
  intensity: nonNegative.default(1).meta({
    description: 'Irradiance on a facing surface, before falloff. At π, white matte shows the value 1.',
    slider: [0, 20],
  }),
  shadows: z.boolean().default(true).describe('Whether surfaces block it.'),
};

const placed = {
  radius: nonNegative.default(0).meta({ description: 'Its size, which softens traced shadows.', slider: [0, 2] }),
  position: vec3.default([0, 0, 0]).describe('Where the light is.'),
  falloff: z
    .tuple([nonNegative, nonNegative, nonNegative])
    .readonly()
    .refine((terms) => terms.some((term) => term > 0), 'must not be [0, 0, 0]')
    .default([0, 0, 1])
    .describe('[c, l, q]: at distance r, the intensity is divided by c + l·r + q·r².'),
};

const aimed = { direction: direction.default([0, -1, 0]).describe('The way the light travels.') };

export const lightSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('directional'),
    ...common,
    ...aimed,
    spread: z
      .number()
      .min(0)
      .max(45)
      .default(0)
      .describe('Its radius in the sky, in degrees, which softens traced shadows.'),
  }),
  z.strictObject({ type: z.literal('point'), ...common, ...placed }),
  z.strictObject({
    type: z.literal('spot'),
    ...common,
    ...placed,
    ...aimed,
    angle: z.number().gt(0).max(180).default(45).describe('Degrees from the axis at which the light ends.'),
    innerAngle: z.number().min(0).max(180).default(0).describe('Degrees from the axis at which it starts to fade.'),
  }),
]);

export type Light = z.input<typeof lightSchema>;
