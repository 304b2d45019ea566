import * as z from 'zod';

/** The keys under `render` that say when, and from which side, the picture is taken. */
export const timeSettings = {
  time: z
    .number()
    .default(0)
    .meta({ description: 'In seconds.', slider: [0, 10] }),
  shutter: z
    .number()
    .min(0)
    .default(0)
    .meta({ description: 'Seconds that the shutter stays open from then. What moves blurs.', slider: [0, 1] }),
  turn: z
    .number()
    .optional()
    .meta({ description: 'Degrees that the camera circles about its target.', slider: [0, 360] }),
};
