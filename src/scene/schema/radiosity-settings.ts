import * as z from 'zod';

const appliesTo = ['radiosity'];

const MAX_PATCHES = 65536;
/** Gathering draws a hemicube from every patch, and its matrix grows with their square. */
export const MAX_GATHERED_PATCHES = 2000;

/** The keys under `render` for radiosity. */
export const radiositySettings = {
  solver: z
    .enum(['shooting', 'gauss-seidel', 'jacobi'])
    .default('shooting')
    .meta({ description: 'Shoot unshot light along rays, or gather it by form factors from hemicubes.', appliesTo }),
  patches: z
    .int()
    .min(16)
    .max(MAX_PATCHES)
    .optional()
    .meta({
      description: `About how many patches to make. The default is 2000; for gathering 300, and at most ${MAX_GATHERED_PATCHES}.`,
      appliesTo,
    }),
  residual: z
    .number()
    .min(1e-5)
    .max(1)
    .default(0.005)
    .meta({
      description: 'Solving stops when this share of the first bounce is left to pass on.',
      slider: [0.001, 1],
      appliesTo,
    }),
  patchRays: z
    .int()
    .min(16)
    .max(65536)
    .default(512)
    .meta({ description: 'About how many rays are shot for each patch, in all.', slider: [16, 8192], appliesTo }),
  hemicube: z
    .int()
    .min(8)
    .max(512)
    .multipleOf(2)
    .default(64)
    .meta({ description: "Pixels along the side of a hemicube's top.", slider: [16, 256], appliesTo }),
  relaxation: z
    .number()
    .min(1)
    .max(1.5)
    .default(1.1)
    .meta({ description: 'How far Gauss-Seidel overshoots each correction.', slider: [1, 1.5], appliesTo }),
};
