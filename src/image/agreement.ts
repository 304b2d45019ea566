// Two path tracers with the same seed follow the same paths, until rounding parts a few. So their means must agree.

import type { Film } from './image.ts';

const BLOCK = 8;
const WHOLE_TOLERANCE = 0.005;
const BLOCK_TOLERANCE = 0.01;
const STANDARD_ERRORS = 5;
/** Light below this is rounding. */
const DARK = 1e-7;

export const AGREEMENT = 'the mean light must be within 0.5%, and each 8 x 8 block within 1% plus five standard errors';

/** In every channel, alpha included. */
export function agreeInTheMean(a: Film, b: Film): boolean {
  const { width, height } = a;
  return [0, 1, 2, 3].every((channel) => {
    let [total, totalDifference] = [0, 0];
    for (let top = 0; top < height; top += BLOCK) {
      for (let left = 0; left < width; left += BLOCK) {
        let [count, light, difference, squares] = [0, 0, 0, 0];
        for (let y = top; y < Math.min(top + BLOCK, height); y++) {
          for (let x = left; x < Math.min(left + BLOCK, width); x++) {
            const at = 4 * (y * width + x) + channel;
            count++;
            light += b.linear[at];
            difference += a.linear[at] - b.linear[at];
            squares += (a.linear[at] - b.linear[at]) ** 2;
          }
        }
        const variance = Math.max(squares - (difference * difference) / count, 0) / Math.max(count - 1, 1);
        const allowed = BLOCK_TOLERANCE * light + STANDARD_ERRORS * Math.sqrt(variance * count) + DARK * count;
        if (!(Math.abs(difference) <= allowed)) return false;
        total += light;
        totalDifference += difference;
      }
    }
    return Math.abs(totalDifference) <= WHOLE_TOLERANCE * total + DARK * width * height;
  });
}
