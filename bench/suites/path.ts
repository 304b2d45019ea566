import { type Pictures, type Sitting, sameInTheMean, varianceOf } from '../cornell.ts';
import { threePath } from '../peers/three-pathtracer.ts';
import type { Case, Options } from '../suite.ts';
import { twinrayPath } from '../twinray.ts';

/** Time to equal noise. Both sides take the same number of samples, and the ratio is that of time x variance. */
export function path({ tiny }: Options): Case<Pictures>[] {
  const sitting: Sitting = { side: tiny ? 16 : 32, samples: 16 };
  const entrants = [twinrayPath, threePath].map((start) => () => start(sitting));
  return [{ name: 'cornell', entrants, check: sameInTheMean, variance: varianceOf }];
}
