import * as z from 'zod';
import { direction, nonNegative, positive, vec3 } from './values.ts';

const pair = z
  .tuple([z.number().min(-16).max(16), z.number().min(-16).max(16)])
  .readonly()
  .default([0, 0]);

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
  shift: pair.describe('Slides the picture off the axis, right and up, in picture heights.'),
  oblique: pair.describe('How far right and up a point is drawn for each unit that it lies behind the target.'),
  aperture: nonNegative
    .default(0)
    .meta({ description: 'Radius of the lens. What is out of focus blurs.', slider: [0, 0.5] }),
  focus: positive.optional().describe("The depth that is sharp. The default is the target's."),
  near: nonNegative.optional().describe('Nothing nearer along the axis shows. Fitted if absent.'),
  far: positive.optional().describe('Nothing farther along the axis shows. Fitted if absent.'),
});

export type Camera = z.input<typeof cameraSchema>;
