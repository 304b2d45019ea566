import type { Film } from '../../image/image.ts';
import { type Estimate, type Features, indexOf, likeness, mapPixels, rgbAt } from './strip.ts';

/** The variance of Gaussian noise over its mean spike. */
const VARIANCE_PER_SPIKE = 8;

/** Estimates each pixel's variance from the spikes on the same surface around it, and puts it beside the light. */
export function variance(film: Film, features: readonly Features[], spikes: readonly number[]): Estimate[] {
  return mapPixels(film, (index, x, y) => {
    let sum = 0;
    let weights = 1e-6;
    for (let dy = -2; dy <= 2; dy++) {
      for (let dx = -2; dx <= 2; dx++) {
        const other = indexOf(film, x + dx, y + dy);
        const weight = likeness(features[index], features[other]);
        sum += weight * spikes[other];
        weights += weight;
      }
    }
    // A firefly is noisier than its surroundings say.
    return { light: rgbAt(film, index), variance: Math.max((VARIANCE_PER_SPIKE * sum) / weights, spikes[index]) };
  });
}
