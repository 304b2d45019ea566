import type { Sources } from '../../prepare/sources.ts';
import type { Gpu } from '../gpu.ts';

const uploaded = new WeakMap<Gpu, Sources>();

/** Lays the lists end to end in `tables`. The storage buffers are all taken, so it is a texture. */
export function uploadSources(gpu: Gpu, sources: Sources, instances: number): void {
  if (uploaded.get(gpu) === sources) return;
  const { lamps, lampSums, sky, skyShare } = sources;
  const starts = new Map<Float32Array | Uint32Array, number>();
  let length = 0;
  const place = (list: Float32Array | Uint32Array): number => {
    const start = starts.get(list) ?? length;
    starts.set(list, start);
    length = Math.max(length, start + list.length);
    return start;
  };

  const densities = new Float32Array(instances);
  place(densities);
  const records = lamps.flatMap(({ instance, triangles, area }, index) => {
    densities[instance] = (lampSums[index + 1] - lampSums[index]) / area;
    return triangles ? [instance, place(triangles), triangles.length - 1] : [instance, 0, 0];
  });
  const fields = {
    lampSums: place(lampSums),
    lamps: place(new Uint32Array(records)),
    lampCount: lamps.length,
    skyShare,
    ...(sky && { skyRows: place(sky.rows), skyCells: place(sky.cells), skyWidth: sky.width }),
  };
  gpu.resources.uniform('sources', gpu.kernels.struct('path/sources', 'Sources').pack([fields]));

  const words = new Uint32Array(length);
  for (const [list, start] of starts) words.set(new Uint32Array(list.buffer, list.byteOffset, list.length), start);
  gpu.resources.uploadList('tables', words, 'r32uint');
  uploaded.set(gpu, sources);
}
