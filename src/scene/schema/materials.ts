import * as z from 'zod';
import { color, fraction } from './values.ts';

export const MATERIAL_MODELS = ['unlit', 'lambert', 'phong', 'blinn'] as const;
export type MaterialModel = (typeof MATERIAL_MODELS)[number];

const GLOSSY = ['phong', 'blinn'];

export const materialSchema = z.strictObject({
  model: z.enum(MATERIAL_MODELS).default('blinn').describe('How the surface reflects light.'),
  color: color.default([0.8, 0.8, 0.8]).describe('Diffuse reflectance; also tints transmitted light.'),
  emission: color.default(0).describe('Radiance that leaves the front side. It lights the scene.'),
  backEmission: z.boolean().default(false).describe('Whether the back side emits too.'),
  opacity: fraction.default(1).describe('The share of the surface that is there.'),
  specular: color.default(0.04).meta({ description: 'Reflectance of the highlight.', appliesTo: GLOSSY }),
  shininess: z
    .number()
    .min(0)
    .max(1e6)
    .default(50)
    .meta({ description: 'Exponent of the highlight.', slider: [1, 500], appliesTo: GLOSSY }),
  mirror: color.default(0).describe('Reflectance as a perfect mirror.'),
  transmission: fraction.default(0).describe('The share of the surface that is clear glass.'),
  ior: z
    .number()
    .min(0.1)
    .max(10)
    .default(1.5)
    .meta({ description: 'Refractive index.', slider: [1, 2.5] }),
  doubleSided: z.boolean().default(true).describe('Whether the back side is drawn. It blocks light either way.'),
});

export type Material = z.input<typeof materialSchema>;
