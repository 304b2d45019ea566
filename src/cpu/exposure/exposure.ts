// Draws a band round by round. See prepare/exposure.ts.

import type { Band } from '../../backend.ts';
import { bandOfRound, type Round } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { blankFilm } from '../common/film.ts';
import { saturate } from '../common/math.ts';
import { choose } from './choose.ts';
import { gather } from './gather.ts';

export interface Sums {
  readonly light: Float64Array;
  readonly weight: Float64Array;
  /** Whether the selective rounds draw each pixel. */
  chosen: boolean[];
}

export type Draw = (frame: Frame, band: Band, film: Float64Array) => void;

export function expose(frame: Frame, rounds: readonly Round[], band: Band, draw: Draw): Float64Array {
  const light = blankFilm(frame, band);
  const sums: Sums = { light, weight: new Float64Array(light.length / 4), chosen: [] };
  for (const round of rounds) {
    const rows = bandOfRound(frame, band);
    const film = blankFilm(round.frame, rows);
    if (round.frame.run.selective) open(film, sums);
    draw(round.frame, rows, film);
    if (round.scouts) sums.chosen = choose(frame, band, film);
    gather(frame, band, round, film, sums);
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
    const mean = sum / Math.max(weight[i >> 2], 0.01);
    return i % 4 === 3 ? saturate(mean) : Math.max(mean, 0);
  });
}
