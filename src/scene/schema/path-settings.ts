import * as z from 'zod';

const appliesTo = ['path'];

/** The keys under `render` for the path tracer. 0 turns each number off. */
export const pathSettings = {
  noise: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .meta({
      description: 'A pixel is done when its error is about this share of white.',
      slider: [0, 0.05],
      appliesTo,
    }),
  timeLimit: z
    .number()
    .min(0)
    .default(0)
    .meta({ description: 'Seconds after which no more samples are begun.', slider: [0, 60], appliesTo }),
  clamp: z
    .number()
    .min(0)
    .default(0)
    .meta({
      description: 'The most light that a sample brings by a bounce. It dims fireflies.',
      slider: [0, 50],
      appliesTo,
    }),
  denoise: z
    .boolean()
    .default(false)
    .meta({
      description: 'Smooths the noise away, and keeps edges and textures.',
      appliesTo: ['trace', 'path', 'radiosity'],
    }),
};
