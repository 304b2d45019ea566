import * as z from 'zod';
import { displaySettings } from './display-settings.ts';
import { effectSettings } from './effect-settings.ts';
import { lineSettings } from './line-settings.ts';
import { pathSettings } from './path-settings.ts';
import { radiositySettings } from './radiosity-settings.ts';
import { MAX_SAMPLES, samplingSettings } from './sampling-settings.ts';
import { timeSettings } from './time-settings.ts';

export const MAX_PICTURE_SIDE = 16384;
const side = z.int().min(1).max(MAX_PICTURE_SIDE);

/** The keys under `render`. Each is also a flag and an option of `renderer.render`. */
export const settingsSchema = z.strictObject({
  method: z
    .enum(['raster', 'trace', 'path', 'radiosity'])
    .default('raster')
    .describe('The z-buffer rasteriser, the ray tracer, the path tracer, or light that is solved once for every view.'),
  size: z.tuple([side, side]).readonly().default([1024, 768]).describe('Width and height, in pixels.'),
  ...samplingSettings,
  shading: z
    .enum(['phong', 'gouraud', 'flat'])
    .default('phong')
    .describe('Light each sample, each vertex or each face.'),
  transparency: z
    .enum(['blend', 'mask'])
    .default('blend')
    .describe('How opacity shows: exactly, or as a 4 x 4 screen door.'),
  shadows: z.boolean().default(true).describe('Whether surfaces block light.'),
  shadowSize: z
    .int()
    .min(32)
    .max(4096)
    .optional()
    .meta({
      description: "Texels along a shadow map's side. The default follows the picture's size.",
      appliesTo: ['raster', 'radiosity'],
    }),
  bounces: z
    .int()
    .min(0)
    .max(64)
    .default(5)
    .meta({ description: 'After the first hit.', slider: [0, 12], appliesTo: ['trace', 'path', 'radiosity'] }),
  show: z
    .enum([
      'color',
      'depth',
      'normal',
      'id',
      'uv',
      'cost',
      'overdraw',
      'bvh',
      'tiles',
      'albedo',
      'backfaces',
      'range',
      'patches',
      'unshot',
    ])
    .default('color')
    .describe('What the picture holds. The last two are views of radiosity, whatever the method.'),
  ...pathSettings,
  ...radiositySettings,
  ...timeSettings,
  ...displaySettings,
  ...lineSettings,
  ...effectSettings,
});

/** Settings as a user gives them. */
export type RenderSettings = z.input<typeof settingsSchema>;
type Filled = z.output<typeof settingsSchema>;

/** Settings with every default filled in. */
export interface Settings extends Omit<Filled, 'show'> {
  samples: number;
  /** The last three are drawn for other steps: see `guideFrame`, `shadowPlanOf` and `formFactorsOf`. */
  show: Exclude<Filled['show'], 'range' | 'overdraw' | 'bvh'> | 'guide' | 'shadow' | 'sides';
  /** The `range` view is the `color` view, displayed another way. */
  marksRange: boolean;
}

/** A budget of time or noise, not a count, ends a path-traced picture that has one. */
export function samplesOf({ samples, method, timeLimit, noise }: RenderSettings): number {
  return samples ?? (method !== 'path' ? 4 : timeLimit ? MAX_SAMPLES : noise ? 4096 : 64);
}
