import * as z from 'zod';
import { direction, nonNegative, positive, vec3 } from './values.ts';

export const cameraSchema = z.strictObject({
  position: vec3.optional().describe('Where the eye is. Without it, the view frames the scene.'),
  target: vec3.optional().describe('The point looked at. The default is the centre of the scene.'),
  up: direction.default([0, 1, 0]).describe('The direction that is up in the picture.'),
  projection: z.enum(['perspective', 'orthographic']).default('perspective').describe('How the scene is projected.'),
  fov: z
    .number()
    .gt(0)
    .lt(180)
    .default(40)
    .meta({ description: 'Vertical field of view, in degrees.', slider: [5, 120] }),
  height: positive.optional().describe('Full visible height of an orthographic view. Fitted if absent.'),
  near: nonNegative.optional().describe('Nothing nearer along the axis shows. Fitted if absent.'),
  far: positive.optional().describe('Nothing farther along the axis shows. Fitted if absent.'),
});

export type Camera = z.input<typeof cameraSchema>;
