import type { Sources } from '../../prepare/sources.ts';
import type { Gpu } from '../gpu.ts';

/** As in path/sources.wgsl. */
const WIDTH = 2048;

/** Lays the lists end to end in `tables`. The storage buffers are all taken, so it is a texture. */
export function uploadSources(gpu: Gpu, { lamps, lampSums, sky, skyShare }: Sources, instances: number): void {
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

  const size = [WIDTH, Math.ceil(length / WIDTH)];
  const words = new Uint32Array(size[0] * size[1]);
  for (const [list, start] of starts) words.set(new Uint32Array(list.buffer, list.byteOffset, list.length), start);
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = gpu.resources.createTexture('tables', { size, format: 'r32uint', usage });
  gpu.device.queue.writeTexture({ texture }, words, { bytesPerRow: 4 * WIDTH }, size);
}
