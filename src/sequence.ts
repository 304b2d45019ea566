import * as z from 'zod';
import { InputError } from './errors.ts';
import { durationOf, endOf } from './scene/duration.ts';
import { sceneAt } from './scene/motion.ts';
import type { Scene } from './scene/scene.ts';
import { parseWith } from './scene/validate.ts';

/** Of one turn, or of a motion that has no end. */
export const DEFAULT_SECONDS = 4;
const MAX_FRAME = 10_000_000;

const frame = z.int().min(0).max(MAX_FRAME);
const optionsSchema = z.object({
  frames: z.tuple([frame, frame]).readonly().optional(),
  fps: z.number().min(0.001).max(1000).default(24),
  turntable: z.boolean().optional(),
});

export type SequenceOptions = z.input<typeof optionsSchema>;

/** Which frames to draw. */
export interface Sequence {
  readonly first: number;
  readonly count: number;
  readonly fps: number;
  /** For `render`. Frame k is at the time k / fps. */
  settingsAt(frame: number): { time: number; turn?: number };
}

/** With no `frames`, it covers the whole animation, or if nothing moves, one turn of the camera. */
export function planSequence(scene: Scene, options: SequenceOptions = {}): Sequence {
  const { frames, fps, turntable } = parseWith(optionsSchema, options);
  const moves = isMoving(scene);
  const [first, last] = frames ?? [0, countOf(scene, fps) - 1];
  if (last < first) throw new InputError(`must rise, not run from ${first} to ${last}`, { at: 'frames' });
  const count = last - first + 1;
  const turns = turntable ?? (!frames && !moves);
  const start = scene.render?.turn ?? 0;
  return {
    first,
    count,
    fps,
    settingsAt: (index) => ({ time: index / fps, ...(turns && { turn: start + (360 * (index - first)) / count }) }),
  };
}

export const isMoving = (scene: Scene): boolean => sceneAt(scene, 1) !== scene || durationOf(scene) > 0;

/** The last key gets a frame of its own, unless it is also where a loop starts. */
function countOf(scene: Scene, fps: number): number {
  const seconds = durationOf(scene) || DEFAULT_SECONDS;
  const stops = (scene.animation ?? []).some((track) => !track.loop && endOf(track) === seconds);
  return Math.min(Math.max(Math.ceil(seconds * fps - 1e-3), 1) + Number(stops), MAX_FRAME);
}
