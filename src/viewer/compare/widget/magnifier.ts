import type { Vec2 } from '../../../geometry/vec3.ts';
import type { Exhibit } from '../exhibit.ts';
import { paint, part } from './parts.ts';

/** Pixels on each side of the middle one. */
export const REACH = 5;

/** The same few pixels of both sides as squares, with the bytes of the middle one. */
export class Magnifier {
  private readonly place = part('p', 'compare-place');
  private readonly sides = [0, 1].map(() => ({
    name: part('p', 'compare-side'),
    canvas: part('canvas', ''),
    bytes: part('p', 'compare-bytes'),
  }));
  readonly element = part(
    'div',
    'compare-magnifier',
    ...this.sides.map(({ name, canvas, bytes }) => part('div', '', name, part('div', 'compare-lens', canvas), bytes)),
    this.place,
  );

  show({ size, layers, names }: Exhibit, [x, y]: Vec2): void {
    const start = 4 * (y * size[0] + x);
    const [a, b] = layers.map((rgba) => [...rgba.subarray(start, start + 4)]);
    const errors = a.map((byte, channel) => Math.abs(byte - b[channel]));
    const channels = a[3] < 255 || b[3] < 255 ? 4 : 3;
    for (const [i, { name, canvas, bytes }] of this.sides.entries()) {
      name.textContent = names[i];
      paint(canvas, pixelsAround(layers[i], size, [x, y]), 2 * REACH + 1, 2 * REACH + 1);
      const values = [a, b][i].slice(0, channels);
      bytes.replaceChildren(...values.flatMap((byte, c) => [part(errors[c] ? 'b' : 'span', '', `${byte}`), ' ']));
    }
    const error = Math.max(...errors);
    this.place.textContent = `Pixel ${x}, ${y} ${error ? `differs by ${error}/255` : 'is the same'}`;
    // It keeps out of the way of what it shows.
    this.element.classList.toggle('compare-left', x > size[0] / 2);
  }
}

/** Beyond the picture's edge they are transparent. */
export function pixelsAround(rgba: Uint8ClampedArray, [width, height]: Vec2, [x, y]: Vec2): Uint8ClampedArray {
  const side = 2 * REACH + 1;
  const around = new Uint8ClampedArray(4 * side * side);
  const [left, right] = [Math.max(x - REACH, 0), Math.min(x + REACH + 1, width)];
  for (let row = Math.max(y - REACH, 0); row < Math.min(y + REACH + 1, height); row++) {
    const run = rgba.subarray(4 * (row * width + left), 4 * (row * width + right));
    around.set(run, 4 * ((row - y + REACH) * side + left - x + REACH));
  }
  return around;
}
