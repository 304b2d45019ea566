// Draws a band round by round. See prepare/exposure.ts.

import type { Band, Stats } from '../../backend.ts';
import { bandOfRound, type Round } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { blankFilm } from '../common/film.ts';
import { saturate } from '../common/math.ts';
import { chooseByContrast, chooseByNoise } from './choose.ts';
import { gather } from './gather.ts';

export interface Sums {
  readonly light: Float64Array;
  readonly weight: Float64Array;
  /** Of the rounds' brightness, squared and weighed, and how many they are. */
  readonly squares: Float64Array;
  readonly rounds: Float64Array;
  /** Whether the selective rounds draw each pixel. */
  chosen: boolean[];
}

/** `moment` is the frame's place among the picture's moments, or -1. */
export type Draw = (frame: Frame, band: Band, film: Float64Array, moment: number) => Stats;

/** `allowed` is the milliseconds after which no round is begun. */
export function expose(frame: Frame, rounds: readonly Round[], band: Band, draw: Draw, allowed: number): Float64Array {
  const deadline = performance.now() + allowed;
  const light = blankFilm(frame, band);
  const perPixel = (): Float64Array => new Float64Array(light.length / 4);
  const sums: Sums = { light, weight: perPixel(), squares: perPixel(), rounds: perPixel(), chosen: [] };
  for (const round of rounds) {
    const rows = bandOfRound(frame, band);
    const film = blankFilm(round.frame, rows);
    if (round.frame.run.selective) open(film, sums);
    const work = draw(round.frame, rows, film, round.moment);
    if (round.chooses === 'contrast') sums.chosen = chooseByContrast(frame, band, film);
    gather(frame, band, round, film, sums);
    if (round.chooses === 'noise') sums.chosen = chooseByNoise(frame, band, sums);
    if (work.samples === 0 || performance.now() >= deadline) break;
  }
  return develop(sums);
}

/** Tells the method which pixels it may skip. Whatever is blended over them, they stay negative. */
function open(film: Float64Array, { chosen }: Sums): void {
  for (const [index, wanted] of chosen.entries()) if (!wanted) film[4 * index + 3] = -2;
}

/** A filter's negative lobes may not take light away. */
function develop({ light, weight }: Sums): Float64Array {
  return light.map((sum, i) => {
    const mean = sum / Math.max(weight[i >> 2], 1e-6);
    return i % 4 === 3 ? saturate(mean) : Math.max(mean, 0);
  });
}
