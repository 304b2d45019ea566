import * as z from 'zod';

export const MAX_SAMPLES = 65536;
const PIXEL_FILTERS = ['box', 'triangle', 'cone', 'gaussian', 'mitchell', 'lanczos'] as const;

/** The keys under `render` that choose a pixel's samples and weigh them. */
export const samplingSettings = {
  samples: z
    .int()
    .min(1)
    .max(MAX_SAMPLES)
    .optional()
    .meta({
      description: 'Per pixel: 4 by default, or 64 for `path`. 1 is its centre, unless the sampler jitters.',
      slider: [1, 64],
    }),
  sampler: z
    .enum(['sobol', 'grid', 'jitter', 'gaussian', 'poisson', 'corners', 'adaptive'])
    .default('sobol')
    .describe('Where the samples fall.'),
  filter: z.enum(PIXEL_FILTERS).default('box').describe('How the samples around a pixel are weighed.'),
  seed: z
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .default(0)
    .meta({ description: 'Chooses the random numbers.', slider: [0, 100] }),
};
