import { saturate } from '../common/math.ts';
import type { Sums } from './sums.ts';

/** A filter's negative lobes may not take light away. */
export function develop({ light, weight }: Sums): Float64Array {
  return light.map((sum, i) => {
    const mean = sum / Math.max(weight[i >> 2], 1e-6);
    return i % 4 === 3 ? saturate(mean) : Math.max(mean, 0);
  });
}
