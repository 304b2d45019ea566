// Draws one sample of one pixel with the shaders' PROBE variants, and reads their notes.

import type { Band, Control } from '../backend.ts';
import type { Vec2 } from '../geometry/vec3.ts';
import { drawsStrokes, methodOf } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';
import { notedFrame, openOnly, type Reading, rgbAt, rgbaAt, type SurfaceNotes } from '../prepare/probe.ts';
import type { Gpu } from './gpu.ts';
import type { Runner } from './runner.ts';

/** As in common/probe.wgsl. */
const NOTE = { identity: 0, place: 1, normal: 2, uv: 3, color: 4, emission: 5, ambient: 6, environment: 7, lights: 8 };

/** The fewest rows that end with row `y`. What is drawn in tiles has to start on one. */
export function rowsTo(y: number, frame: Frame, tile: number): Band {
  const top = methodOf(frame) === 'raster' || drawsStrokes(frame) ? y - (y % tile) : y;
  return { top, height: y + 1 - top };
}

export async function takeNotes(
  gpu: Gpu,
  runner: Runner,
  frame: Frame,
  band: Band,
  [x, y]: Vec2,
  { signal }: Control,
): Promise<Pick<Reading, 'surface' | 'sample'>> {
  const [width] = frame.settings.size;
  const [pixels, index] = [width * band.height, width * (y - band.top) + x];
  const start = new Float32Array(4 * (pixels + NOTE.lights + frame.lighting.lights.length));
  openOnly(start, pixels, index);
  await runner.run(notedFrame(frame), band, { signal, lead: () => gpu.resources.upload('film', start) });
  const film = new Float32Array(await gpu.read('film', start.byteLength));
  return { surface: surfaceIn(film.subarray(4 * pixels), frame), sample: rgbAt(film, index) };
}

function surfaceIn(notes: Float32Array, { lighting }: Frame): SurfaceNotes | null {
  const [id, high, low, exact] = rgbaAt(notes, NOTE.identity);
  if (id === 0) return null;
  const [u, v] = rgbAt(notes, NOTE.uv);
  return {
    instance: id - 1,
    triangle: 2 ** 16 * high + low,
    exact: exact === 1,
    depth: rgbaAt(notes, NOTE.place)[3],
    weights: rgbAt(notes, NOTE.place),
    normal: rgbAt(notes, NOTE.normal),
    uv: [u, v],
    color: rgbAt(notes, NOTE.color),
    presence: rgbaAt(notes, NOTE.color)[3],
    emission: rgbAt(notes, NOTE.emission),
    ambient: rgbAt(notes, NOTE.ambient),
    environment: rgbAt(notes, NOTE.environment),
    lights: lighting.lights.map((_, index) => rgbAt(notes, NOTE.lights + index)),
  };
}
