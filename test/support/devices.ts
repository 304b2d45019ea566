import { CpuBackend } from '../../src/cpu/backend.ts';
import { GpuBackend } from '../../src/gpu/backend.ts';
import type { GpuOptions } from '../../src/gpu/gpu.ts';
import { platform } from '../../src/node/platform.ts';
import { compareDevices } from '../../src/parity.ts';
import { loadSolids } from '../../src/prepare/csg.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { type Renderer, rendererOn } from '../../src/renderer.ts';

/** A new device at the baseline limits. `edit` may change the shaders' text. There is no skipping without one. */
export async function openGpu(options: GpuOptions = {}, edit = (shaders: Record<string, string>) => shaders) {
  const adapter = await platform.findAdapter(true);
  if (!adapter) throw new Error(`no WebGPU adapter. ${platform.adapterAdvice}`);
  return GpuBackend.create(adapter, edit(await platform.loadShaders()), { baseline: true, ...options });
}

// Test files share these, so that each shader is compiled once and the twin's threads start once.
let gpu: Promise<GpuBackend> | undefined;
let cpu: CpuBackend | undefined;

export function sharedGpu() {
  gpu ??= openGpu();
  return gpu;
}

export function sharedCpu() {
  cpu ??= new CpuBackend(platform.workers);
  return cpu;
}

export const DEVICES = ['gpu', 'cpu'] as const;

export async function renderOn(device: 'gpu' | 'cpu', ...job: Parameters<Renderer['render']>) {
  return rendererOn(device === 'gpu' ? await sharedGpu() : sharedCpu()).render(...job);
}

/** What `twinray compare` finds. */
export async function compareScene(...job: Parameters<Preparer['prepare']>) {
  await loadSolids(job[0]);
  return (await compareDevices(await sharedGpu(), sharedCpu(), new Preparer().prepare(...job))).comparison;
}

/** A pixel's four channels, of `image.linear` or `image.rgba`. */
export function pixelAt(image: { width: number }, channels: ArrayLike<number>, x: number, y: number) {
  return Array.from({ length: 4 }, (_, channel) => channels[4 * (y * image.width + x) + channel]);
}
