// The work in one frame, in figures that do not depend on the machine.

import type { Stats } from '../src/backend.ts';
import { GpuBackend } from '../src/gpu/backend.ts';
import { loadShaders } from '../src/node/shaders.ts';
import { Preparer } from '../src/prepare/prepare.ts';
import { type RenderOptions, rendererOn } from '../src/renderer.ts';
import type { Scene } from '../src/scene/scene.ts';
import { TextureCanvas } from './canvas.ts';
import { requestAdapter } from './device.ts';
import { rasterCounts } from './raster-counts.ts';

/** It takes the kernels for hardware, whatever the adapter is. */
export async function countWork(scene: Scene, options: RenderOptions): Promise<Stats> {
  const backend = await GpuBackend.create(await requestAdapter(), await loadShaders(), { software: false });
  const frame = new Preparer().prepare(scene, options);
  const renderer = rendererOn(backend).attach(new TextureCanvas(frame.settings.size).element);
  try {
    // The first frame lets lists grow. The profiler makes calls of its own, so statistics get another.
    await renderer.draw(scene, options);
    const calls = await countCalls(backend.gpu.device, () => renderer.draw(scene, options));
    const { stats, linear } = await renderer.render(
      { ...scene, background: 'transparent' },
      { ...options, stats: true },
    );
    if (frame.settings.method !== 'raster') return { counted: { ...calls, ...rayCounts(stats) } };
    const coveredPixels = linear.filter((alpha, at) => at % 4 === 3 && alpha > 0).length;
    const { counted, derived } = rasterCounts(stats, frame, coveredPixels, backend.gpu.kernels);
    return { counted: { ...calls, coveredPixels, ...counted }, derived };
  } finally {
    renderer.dispose();
  }
}

function rayCounts(stats: Stats): Stats {
  const { rays, nodes, primitives } = stats as { rays: Record<string, number>; nodes: number; primitives: number };
  const { eyeHits: _, ...kinds } = rays;
  const all = Object.values(kinds).reduce((sum, count) => sum + count, 0);
  return { rays: all, nodesPerRay: nodes / all, primitivesPerRay: primitives / all };
}

/** Listens to the device while it does some work. It goes on listening, so it is of no use for timing afterwards. */
async function countCalls(device: GPUDevice, work: () => Promise<unknown>): Promise<Stats> {
  const calls = { dispatches: 0, submits: 0, readBacks: 0 };
  after(device.queue, 'submit', () => calls.submits++);
  after(device, 'createCommandEncoder', (encoder) => {
    after(encoder, 'beginComputePass', (pass: GPUComputePassEncoder) => {
      after(pass, 'dispatchWorkgroups', () => calls.dispatches++);
      after(pass, 'dispatchWorkgroupsIndirect', () => calls.dispatches++);
    });
    after(encoder, 'copyBufferToBuffer', (_, args) => {
      const isMappable = (arg: unknown): boolean => ((arg as GPUBuffer).usage & GPUBufferUsage.MAP_READ) !== 0;
      if (args.some(isMappable)) calls.readBacks++;
    });
  });
  await work();
  return { ...calls };
}

function after<Name extends string, Result>(
  target: Record<Name, (...args: never[]) => Result>,
  method: Name,
  listen: (result: Result, args: unknown[]) => void,
): void {
  const original = target[method];
  const value = (...args: never[]): Result => {
    const result = original.apply(target, args);
    listen(result, args);
    return result;
  };
  Object.defineProperty(target, method, { value });
}
