import * as z from 'zod';
import { cameraSchema } from './camera.ts';
import { lightSchema } from './lights.ts';
import { materialSchema } from './materials.ts';
import { objectSchema } from './objects.ts';
import { settingsSchema } from './settings.ts';
import { color } from './values.ts';

export const sceneSchema = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds the JSON Schema.'),
  version: z.literal(1).default(1).describe('Version of the scene format.'),
  camera: cameraSchema.optional().describe('Without one, the view frames the scene.'),
  background: z
    .union([z.literal('transparent'), color])
    .optional()
    .describe('What the eye sees past all objects. The default is the environment, else black.'),
  environment: color.optional().describe('Light from all around. It shows in mirrors.'),
  ambient: color.default(0).describe('Adds ambient × color to every lit surface.'),
  studio: z
    .boolean()
    .optional()
    .describe('Adds lights that follow the camera, and a backdrop. On by default if nothing else gives light.'),
  lights: z.array(lightSchema).readonly().optional().describe('Directional, point and spot lights.'),
  materials: z.record(z.string(), materialSchema).optional().describe('Materials that objects use by name.'),
  objects: z.array(objectSchema).readonly().optional().describe('What is drawn.'),
  render: settingsSchema.optional().describe('How it is drawn.'),
});

/** What a scene file holds. */
export type SceneFile = z.input<typeof sceneSchema>;
