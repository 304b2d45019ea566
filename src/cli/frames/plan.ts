import { settingsSchema } from '../../scene/schema/settings.ts';
import { parseWith } from '../../scene/validate.ts';
import { planSequence, type Sequence } from '../../sequence.ts';
import { settingsIn } from '../flags.ts';
import type { Job } from '../job.ts';

export function planOf({ scene, flags }: Job): Sequence {
  const { frames, fps, turntable } = flags;
  return planSequence({ ...scene, render: { ...scene.render, ...settingsIn(flags) } }, { frames, fps, turntable });
}

/** Of a finished frame, which a movie must know before one is drawn. */
export function sizeOf({ scene, flags }: Job): [width: number, height: number] {
  const { size, resize, pixelScale } = parseWith(settingsSchema, { ...scene.render, ...settingsIn(flags) });
  const [width, height] = resize ?? size;
  return [width * pixelScale, height * pixelScale];
}

/** The range matters only to a turntable. */
export function timingOf({ fps, first, count, settingsAt }: Sequence): object {
  const turntable = settingsAt(first).turn !== undefined;
  return { fps, turntable, frames: turntable ? [first, count] : undefined };
}

/** All that decides the pixels, under names that a user knows. */
export function recipeOf({ flags, sources }: Job, device: string, timing: object): Record<string, string> {
  const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const choices = { ...settingsIn(flags), set: flags.set, device, ...timing };
  const given = Object.entries(choices).filter(([, value]) => value !== undefined);
  return { ...sources, ...Object.fromEntries(given.map(([key, value]) => [flagOf(key), JSON.stringify(value)])) };
}
