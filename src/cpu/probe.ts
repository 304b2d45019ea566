// Draws a pixel's row as the picture would, and then one of its samples again, taking notes.

import type { Control } from '../backend.ts';
import type { Vec2 } from '../geometry/vec3.ts';
import type { Frame } from '../prepare/prepared.ts';
import { notedFrame, openOnly, type Reading, rgbAt, rgbaAt } from '../prepare/probe.ts';
import { drawBand } from './band.ts';
import { blankFilm } from './common/film.ts';
import { Probe } from './common/probe.ts';
import type { CpuMethod } from './method.ts';

export async function readPixel(frame: Frame, [x, y]: Vec2, method: CpuMethod, control: Control): Promise<Reading> {
  const row = { top: y, height: 1 };
  const [built, ...builtMoments] = await Promise.all(
    [frame, ...(frame.moments ?? [])].map((each) => method.prepare(each, control)),
  );
  control.signal?.throwIfAborted();
  const { linear, rgba } = drawBand({ frame, built, builtMoments, threads: 1 }, row, method);

  const noted = notedFrame(frame);
  const film = blankFilm(noted, row);
  openOnly(film, frame.settings.size[0], x);
  const probe = new Probe(noted);
  probe.watch(() => method.draw(noted, row, film, builtMoments[0] ?? built));
  const { surface, rays } = probe;
  return { surface, rays, sample: rgbAt(film, x), linear: rgbaAt(linear, x), rgba: rgbaAt(rgba, x) };
}
