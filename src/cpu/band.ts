// Every step of one band, from the method to the display bytes.

import { addStats, type Band, type Stats } from '../backend.ts';
import { withApron } from '../prepare/bands.ts';
import { showsPanorama } from '../prepare/display.ts';
import { defocusOf } from '../prepare/effects.ts';
import { roundsOf, timeFor } from '../prepare/exposure.ts';
import { apronOf, drawsStrokes, drawsSurfaces, guideFrame, isSelecting } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { PatchPoints } from '../prepare/transport.ts';
import { blankFilm } from './common/film.ts';
import { addBackground } from './display/display.ts';
import { encode } from './display/encode.ts';
import { defocus } from './effects/defocus.ts';
import { highlight } from './effects/highlight.ts';
import { outline } from './effects/outline.ts';
import { type Draw, expose } from './exposure/exposure.ts';
import type { CpuMethod } from './method.ts';
import { mark } from './strokes/mark.ts';
import { paint } from './strokes/paint.ts';

export interface DrawnBand {
  readonly linear: Float32Array;
  readonly rgba: Uint8ClampedArray;
  readonly stats: Stats;
}

/** A frame, and what its method's `prepare` made of it and of each of its moments. */
export interface Job {
  readonly frame: Frame;
  readonly built: unknown;
  readonly builtMoments: readonly unknown[];
  /** That share the picture. */
  readonly threads: number;
  /** While radiosity is solved. */
  readonly points?: PatchPoints;
}

export function drawBand({ frame, built, builtMoments, threads }: Job, kept: Band, method: CpuMethod): DrawnBand {
  const [width, height] = frame.settings.size;
  const band = withApron(kept, apronOf(frame), height);
  const guide = guideFrame(frame);
  const guides = guide ? blankFilm(guide, band) : new Float64Array();
  if (guide) method.draw(guide, band, guides, built);

  const stats: Stats = {};
  const film = surfacesOf(frame, band, threads, (drawn, rows, target, moment) => {
    const work = method.draw(drawn, rows, target, builtMoments[moment] ?? built);
    addStats(stats, work);
    return work;
  });
  if (drawsStrokes(frame)) paint(frame, mark(frame, band, guides), film);
  const lens = defocusOf(frame);
  // A picture behind the scene blurs with it.
  if (lens && showsPanorama(frame)) addBackground(frame, band, film);
  if (lens) defocus(frame, band, lens, guides, film);
  if (isSelecting(frame, 'outline')) outline(frame, band, guides, film);
  addBackground(frame, band, film);

  const rows = [kept.top, kept.top + kept.height].map((row) => 4 * width * (row - band.top));
  const linear = new Float32Array(film.subarray(...rows));
  const rgba = encode(frame, kept, linear);
  if (isSelecting(frame, 'highlight')) highlight(frame, kept, guides.subarray(...rows), rgba);
  return { linear, rgba, stats };
}

function surfacesOf(frame: Frame, band: Band, threads: number, draw: Draw): Float64Array {
  const rounds = drawsSurfaces(frame) ? roundsOf(frame) : [];
  if (rounds) return expose(frame, rounds, band, draw, timeFor(frame, band, threads));
  const film = blankFilm(frame, band);
  draw(frame, band, film, -1);
  return film;
}
