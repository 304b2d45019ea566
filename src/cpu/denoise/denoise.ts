import { SPACINGS, type Strip } from '../../prepare/denoise.ts';
import { atrous } from './atrous.ts';
import { spikes } from './spikes.ts';
import { featuresAt, mapPixels } from './strip.ts';
import { variance } from './variance.ts';

export function denoise(strip: Strip): Float32Array {
  const { film } = strip;
  const features = mapPixels(film, (index) => featuresAt(strip, index));
  let estimates = variance(film, features, spikes(film, features));
  for (const spacing of SPACINGS) estimates = atrous(film, features, estimates, spacing);
  const linear = film.linear.slice();
  for (const [index, { light }] of estimates.entries()) linear.set(light, 4 * index);
  return linear;
}
