import { maskShift } from '../prepare/masks.ts';
import { SAMPLES_PER_PASS, sampleOffset } from '../prepare/samples.ts';
import type { Settings } from '../scene/schema/settings.ts';
import type { Gpu } from './gpu.ts';

/** Sets common/samples.wgsl to the samples from `first` on, for the submits that follow. Returns how many. */
export function uploadSamples(gpu: Gpu, { samples }: Settings, first: number, most = SAMPLES_PER_PASS): number {
  const indices = Array.from({ length: Math.min(most, samples - first) }, (_, layer) => first + layer);
  const offsets = indices.map((index) => sampleOffset(index, samples));
  const fields = {
    offsetsX: offsets.map(([x]) => x),
    offsetsY: offsets.map(([, y]) => y),
    maskShifts: indices.map(maskShift),
    first,
    layers: indices.length,
    weight: 1 / samples,
  };
  gpu.resources.uniform('samples', gpu.kernels.struct('common/samples', 'Samples').pack([fields]));
  return indices.length;
}
