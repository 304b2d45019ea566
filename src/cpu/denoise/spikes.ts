import type { Vec3 } from '../../geometry/vec3.ts';
import type { Film } from '../../image/image.ts';
import { type Features, indexOf, inStrip, levelOf, mapPixels, rgbAt } from './strip.ts';

/**
 * How far each pixel sticks out from its neighbours, squared. Noise does in every direction; an edge, a corner or a
 * line has a direction in which it does not.
 */
export function spikes(film: Film, features: readonly Features[]): number[] {
  const levels = features.map(({ albedo }, index) => levelOf(rgbAt(film, index), albedo));
  return mapPixels(film, (index, x, y) => {
    // At the border, the one neighbour stands for both.
    const neighbour = (dx: number, dy: number): Vec3 =>
      levels[inStrip(film, x + dx, y + dy) ? indexOf(film, x + dx, y + dy) : indexOf(film, x - dx, y - dy)];
    const spikeAlong = (dx: number, dy: number): number =>
      beyond(levels[index], neighbour(-dx, -dy), neighbour(dx, dy));
    return Math.min(spikeAlong(1, 0), spikeAlong(0, 1), spikeAlong(1, 1), spikeAlong(1, -1));
  });
}

/** The squared distance from a level to the box that two others span. */
function beyond(level: Vec3, a: Vec3, b: Vec3): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) sum += Math.max(Math.min(a[i], b[i]) - level[i], level[i] - Math.max(a[i], b[i]), 0) ** 2;
  return sum;
}
