import { clipSeconds } from './clips.ts';
import type { Scene } from './scene.ts';
import type { Track } from './schema/animation.ts';

/** When a track ends, or has run once and is about to repeat. */
export function endOf({ keys, loop }: Track): number {
  const [start, end] = [keys[0].time, keys[keys.length - 1].time];
  return loop === 'pingpong' ? 2 * end - start : end;
}

/** In seconds from 0. What moves without end, by a `velocity` or a formula of t, does not count. */
export const durationOf = (scene: Scene): number => Math.max(clipSeconds(scene), ...(scene.animation ?? []).map(endOf));
