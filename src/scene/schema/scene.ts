import * as z from 'zod';
import { trackSchema } from './animation.ts';
import { cameraSchema } from './camera.ts';
import { lightSchema } from './lights.ts';
import { materialSchema } from './materials.ts';
import { objectSchema } from './objects.ts';
import { settingsSchema } from './settings.ts';
import { color, direction, nonNegative, vec3 } from './values.ts';

const panorama = z.strictObject({
  texture: z.string().min(1).describe('Path of a panorama, 360° wide and 180° high, whose middle lies toward -z.'),
  intensity: nonNegative.default(1).meta({ description: 'Multiplies it.', slider: [0, 4] }),
  rotation: z
    .number()
    .default(0)
    .meta({ description: 'Degrees about y.', slider: [-180, 180] }),
});

const MAX_SECTIONS = 6;

export const sectionSchema = z.strictObject({
  point: vec3.default([0, 0, 0]).describe('A point of the plane.'),
  normal: direction.describe('Points to the side that is cut away.'),
});

export const sceneSchema = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds the JSON Schema.'),
  version: z.literal(1).default(1).describe('Version of the scene format.'),
  camera: cameraSchema.optional().describe('Without one, the view frames the scene.'),
  background: z
    .union([z.literal('transparent'), color])
    .optional()
    .describe('What the eye sees past all objects. The default is the environment, else black.'),
  environment: z
    .union([color, panorama])
    .optional()
    .describe('Light from all around, which shows in mirrors: a colour, or `{texture, intensity, rotation}`.'),
  ambient: color.default(0).describe('Adds ambient × color to every lit surface.'),
  studio: z
    .boolean()
    .optional()
    .describe('Adds lights that follow the camera, and a backdrop. On by default if nothing else gives light.'),
  lights: z.array(lightSchema).readonly().optional().describe('Directional, point and spot lights.'),
  materials: z.record(z.string(), materialSchema).optional().describe('Materials that objects use by name.'),
  objects: z.array(objectSchema).readonly().optional().describe('What is drawn.'),
  sections: z
    .array(sectionSchema)
    .max(MAX_SECTIONS)
    .readonly()
    .default([])
    .describe('Up to six planes that cut the scene open.'),
  animation: z.array(trackSchema).readonly().optional().describe('Tracks of keyframes.'),
  render: settingsSchema.optional().describe('How it is drawn.'),
});

/** What a scene file holds. */
export type SceneFile = z.input<typeof sceneSchema>;
