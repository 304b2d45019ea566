import * as z from 'zod';

/** The keys under `render` that turn light into a picture. */
export const displaySettings = {
  toneMap: z.enum(['none', 'neutral', 'aces']).default('none').describe('How values above 1 are brought into range.'),
  exposure: z
    .number()
    .min(-64)
    .max(64)
    .default(0)
    .meta({ description: 'Brightness, in stops.', slider: [-6, 6] }),
  dither: z.enum(['none', 'ordered']).default('none').describe('How a value between two levels is shown.'),
  bits: z.int().min(1).max(8).default(8).describe('Bits per channel.'),
};
