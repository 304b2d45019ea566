import { platform } from '#platform';
import { createBackend, type RendererOptions } from '../renderer.ts';
import type { Devices } from './probe.ts';

/** `auto` takes any adapter, even a software one, and does without if there is none. */
export async function openDevices(device: RendererOptions['device'] = 'auto'): Promise<Devices> {
  const usesGpu = device === 'gpu' || (device === 'auto' && (await platform.findAdapter(true)) !== null);
  return { gpu: usesGpu ? await createBackend('gpu') : undefined, cpu: await createBackend('cpu') };
}
