import type { Frame } from '../../prepare/prepared.ts';
import { sourcesOf } from '../../prepare/sources.ts';
import { ARRIVALS, type PatchPoints, QUANTA, type Shot, sidesOf, type Volley } from '../../prepare/transport.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { uploadSources } from '../path/sources.ts';
import { uploadSamples } from '../samples.ts';
import { NONE } from '../scene.ts';
import { tracingFeatures } from '../trace/chunks.ts';

const uploaded = new WeakMap<Gpu, PatchPoints>();

/** The scene and its `view` are already uploaded. */
export async function transport(gpu: Gpu, frame: Frame, points: PatchPoints, volley: Volley): Promise<Float64Array> {
  const sources = sourcesOf(frame);
  uploadSources(gpu, sources, frame.instances.length);
  uploadSamples(gpu, frame, 0, 1);
  if (uploaded.get(gpu) !== points) gpu.resources.uploadList('patchPoints', points, 'rgba32uint');
  uploaded.set(gpu, points);
  const features = { ...tracingFeatures(gpu, frame), PATHS: true, LAMPS: sources.lamps.length > 0 };
  const kernel = await gpu.kernels.get(`radiosity/${volley.pass}`, features);

  const rayCount = uploadVolley(gpu, volley);
  const length = 3 * sidesOf(points);
  return volley.pass === 'gather' ? gather(gpu, kernel, volley.shots, length) : shoot(gpu, kernel, rayCount, length);
}

/** Returns how many rays it has. */
function uploadVolley({ resources, kernels }: Gpu, { shots, arrival }: Volley): number {
  let rayCount = 0;
  const records = shots.map((shot) => {
    rayCount += shot.count;
    return { ...shot, start: rayCount - shot.count };
  });
  resources.upload('shots', kernels.struct('radiosity/shots', 'Shot').pack(records));
  const fields = { shotCount: shots.length, rayCount, arrival: arrival ? ARRIVALS.indexOf(arrival) : NONE };
  resources.uniform('volley', kernels.struct('radiosity/shots', 'Volley').pack([fields]));
  return rayCount;
}

async function gather(gpu: Gpu, kernel: Kernel, shots: readonly Shot[], length: number): Promise<Float64Array> {
  gpu.resources.reserve('gathered', 16 * shots.length);
  gpu.submit((commands) => commands.dispatch(kernel, shots.length));
  const gathered = new Float32Array(await gpu.read('gathered', 16 * shots.length));
  const sums = new Float64Array(length);
  for (const [index, { side }] of shots.entries()) {
    for (let channel = 0; channel < 3; channel++) sums[3 * side + channel] += gathered[4 * index + channel];
  }
  return sums;
}

async function shoot(gpu: Gpu, kernel: Kernel, rayCount: number, length: number): Promise<Float64Array> {
  gpu.resources.reserve('landed', 4 * length);
  gpu.submit((commands) => {
    commands.clear('landed');
    commands.dispatchItems(kernel, rayCount);
  });
  return new Float64Array(new Uint32Array(await gpu.read('landed', 4 * length))).map((quanta) => quanta / QUANTA);
}
