import * as z from 'zod';
import { PALETTE_NAMES } from '../palettes.ts';
import { color } from './values.ts';

export const MAX_FINISHED_SIDE = 16384;
const side = z.int().min(1).max(MAX_FINISHED_SIDE);
const bits = z.int().min(1).max(8);

/** The keys under `render` that turn light into a picture. */
export const displaySettings = {
  toneMap: z.enum(['none', 'neutral', 'aces']).default('none').describe('How values above 1 are brought into range.'),
  exposure: z
    .number()
    .min(-64)
    .max(64)
    .default(0)
    .meta({ description: 'Brightness, in stops.', slider: [-6, 6] }),
  backdrop: z
    .strictObject({ texture: z.string().min(1).describe('Path of the picture.') })
    .optional()
    .describe('A picture in place of the background: `{"texture": PATH}`. The flag takes a plain path.'),
  composite: z
    .enum(['over', 'in', 'out', 'atop', 'xor'])
    .default('over')
    .describe('The Porter-Duff operator that joins the scene to the backdrop.'),
  contours: z.int().min(0).max(64).default(0).describe('How many lines of equal depth are drawn over the picture.'),
  contourColor: color.default('#101010').describe('Colour of those lines.'),
  resize: z.tuple([side, side]).readonly().optional().describe('Width and height to which the picture is resampled.'),
  resizeFilter: z
    .enum(['nearest', 'box', 'triangle', 'hermite', 'bell', 'b-spline', 'mitchell', 'lanczos'])
    .default('mitchell')
    .describe('The filter that resamples it.'),
  dither: z
    .enum(['none', 'ordered', 'blue-noise', 'halftone', 'jitter', 'diffusion'])
    .default('none')
    .describe('How a value between two levels is shown.'),
  ditherSize: z
    .int()
    .min(2)
    .max(16)
    .default(4)
    .describe('Width of the ordered matrix, or rows from one line of halftone dots to the next.'),
  bits: z
    .union([bits, z.tuple([bits, bits, bits]).readonly()])
    .default(8)
    .describe('Bits per channel, from 1 to 8: one number, or three such as [5, 6, 5].'),
  palette: z
    .union([z.enum(['none', 'auto', ...PALETTE_NAMES]), z.array(color).min(1).max(256).readonly()], {
      error: `must be a list of colours or one of none, auto, ${PALETTE_NAMES.join(', ')}`,
    })
    .default('none')
    .describe(
      'The only colours to use, in place of `bits`: a name, a list, or `auto` to choose them from the picture.',
    ),
  paletteSize: z.int().min(2).max(256).default(16).describe('How many colours `auto` chooses.'),
  pixelScale: z.int().min(1).max(32).default(1).describe('Shows each finished pixel as a square this wide.'),
};
