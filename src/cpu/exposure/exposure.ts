// Draws a band round by round. See prepare/exposure.ts.

import type { Band, Stats } from '../../backend.ts';
import { bandOfRound, type Round } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { blankFilm } from '../common/film.ts';
import { chooseByContrast, chooseByNoise } from './choose.ts';
import { develop } from './develop.ts';
import { gather } from './gather.ts';
import { open } from './open.ts';
import type { Sums } from './sums.ts';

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
