// The host side of the passes in shaders/denoise/.

import { SPACINGS, type Strip } from '../../prepare/denoise.ts';
import type { Gpu } from '../gpu.ts';

export async function denoise(gpu: Gpu, { film, albedo, normal }: Strip): Promise<Float32Array> {
  const { kernels, resources } = gpu;
  const { width, height, linear } = film;
  const [spikes, variance, atrous] = await Promise.all(
    ['spikes', 'variance', 'atrous'].map((name) => kernels.get(`denoise/${name}`)),
  );
  const setPass = (spacing: number): void => {
    const strip = { size: [width, height], spacing, isLast: spacing === SPACINGS.at(-1) };
    resources.uniform('strip', kernels.struct('denoise/strip', 'Strip').pack([strip]));
  };
  resources.upload('noisy', linear);
  resources.upload('albedos', albedo.linear);
  resources.upload('normals', normal.linear);
  resources.reserve('spikes', linear.byteLength / 4);
  let [rough, smoothed] = ['rough', 'smoothed'];
  for (const name of [rough, smoothed]) resources.reserve(name, linear.byteLength);

  setPass(1);
  gpu.submit((commands) => {
    commands.dispatchPixels(spikes, width, height);
    commands.dispatchPixels(variance, width, height);
  });
  for (const spacing of SPACINGS) {
    [rough, smoothed] = [smoothed, rough];
    setPass(spacing);
    gpu.submit((commands) => commands.dispatchPixels(atrous, width, height, { rough, smoothed }));
  }
  return new Float32Array(await gpu.read(smoothed, linear.byteLength));
}
