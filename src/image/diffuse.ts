import { add, scale, sub, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { Film } from './image.ts';

/** The colours that a picture may use. Errors add up in any space that is linear in light. */
export interface Gamut {
  /** The nearest that a mix can come to a linear colour. What lies beyond would pile up as error, and smear. */
  aim(color: Vec3): Vec3;
  nearest(place: Vec3): { readonly place: Vec3; readonly encoded: Vec3 };
}

/** Floyd and Steinberg's shares: pixels ahead, rows down, weight. */
const SHARES = [
  [1, 0, 7 / 16],
  [-1, 1, 3 / 16],
  [0, 1, 5 / 16],
  [1, 1, 1 / 16],
];

/** Error diffusion, along rows that turn at each end. Gives display bytes. */
export function diffuse({ width, height, linear }: Film, gamut: Gamut): Uint8ClampedArray {
  const rgba = new Uint8ClampedArray(linear.length);
  const blankRow = (): Vec3[] => new Array(width + 2).fill(ZERO);
  let errors = [blankRow(), blankRow()];
  for (let y = 0; y < height; y++, errors = [errors[1], blankRow()]) {
    const step = y % 2 === 0 ? 1 : -1;
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const at = 4 * (y * width + x);
      const alpha = linear[at + 3];
      if (alpha <= 0) continue;
      const straight = (channel: number): number => Math.min(Math.max(linear[at + channel] / alpha, 0), 1);
      const wanted = add(gamut.aim([straight(0), straight(1), straight(2)]), errors[0][x + 1]);
      const { place, encoded } = gamut.nearest(wanted);
      rgba.set([...scale(encoded, 255), 255 * alpha], at);
      const error = sub(wanted, place);
      for (const [ahead, down, weight] of SHARES) {
        const column = x + 1 + step * ahead;
        errors[down][column] = add(errors[down][column], scale(error, weight));
      }
    }
  }
  return rgba;
}
