import { Dice } from '../support/dice.ts';
import { MODEL_TARGETS } from './models.ts';
import { PICTURE_TARGETS } from './pictures.ts';
import { SCENE_TARGETS } from './scenes.ts';
import type { Seed, Target } from './target.ts';

export const TARGETS: Record<string, Target> = { ...MODEL_TARGETS, ...PICTURE_TARGETS, ...SCENE_TARGETS };

/** A target's inputs are numbered, and a number always gives the same one. */
export function inputOf(seeds: Seed[], index: number) {
  const dice = new Dice(index);
  return dice.pick(seeds)(dice);
}
