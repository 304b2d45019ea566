import * as z from 'zod';

export const keySchema = z.strictObject({
  time: z.number().describe('In seconds. Each key comes after the one before.'),
  value: z
    .union([z.number(), z.array(z.number()).readonly(), z.string(), z.boolean()])
    .describe('What the target is then. Text that is not a colour, `true` and `false` can only step.'),
});

export const trackSchema = z.strictObject({
  target: z
    .string()
    .min(1)
    .describe("An object's or a light's name and one of its keys, or a path from the top of the scene."),
  interpolation: z
    .enum(['linear', 'step', 'spline', 'bspline'])
    .default('linear')
    .describe('A `spline` passes through the keys; a `bspline` is only drawn toward them.'),
  keys: z
    .array(keySchema)
    .refine((keys) => keys.length > 0, 'must have a key')
    .readonly()
    .describe('Times and values.'),
  ease: z.enum(['none', 'in', 'out', 'both']).default('none').describe('Starts or ends the whole track slowly.'),
  constantSpeed: z
    .boolean()
    .default(false)
    .describe('Follows the same course at an even pace, whatever the times between.'),
  loop: z
    .union([z.boolean(), z.literal('pingpong')])
    .default(false)
    .describe('Starts again after the last key, or runs back and forth.'),
});

export type Track = z.input<typeof trackSchema>;
export type FullTrack = z.output<typeof trackSchema>;
export type KeyValue = FullTrack['keys'][number]['value'];
