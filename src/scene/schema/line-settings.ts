import * as z from 'zod';
import { color } from './values.ts';

const width = z.number().min(0.1).max(16).default(1);

/** The keys under `render` for lines, points and the edges of meshes. */
export const lineSettings = {
  style: z
    .enum(['shaded', 'wireframe', 'hidden-line', 'edges'])
    .default('shaded')
    .describe('Surfaces; all their edges; the edges that can be seen; or those over the surfaces.'),
  edgeAngle: z.number().min(0).max(180).default(0).describe('Leaves out edges that fold by fewer degrees.'),
  edgeColor: color.optional().describe('Colour of the edges. The default stands out from what lies behind them.'),
  lineWidth: width.describe('Of lines and edges, in pixels.'),
  pointSize: width.describe('Of points, in pixels.'),
  lineFilter: z
    .enum(['auto', 'none', 'box', 'gupta-sproull'])
    .default('auto')
    .describe('How lines are smoothed. `auto` is `box`, or `none` at one sample.'),
};
