import { DeviceError } from '../src/errors.ts';
import { adapterAdvice, findAdapter } from '../src/node/adapter.ts';

export { finished, readTexture } from '../src/viewer/check/race/device.ts';

/** The adapter that twinray chooses. */
export async function requestAdapter(): Promise<GPUAdapter> {
  const adapter = await findAdapter(true);
  if (!adapter) throw new DeviceError(`no WebGPU adapter was found. ${adapterAdvice}`);
  return adapter;
}

/** A peer gets every feature that the adapter has, and its largest buffers. */
export async function openDevice(): Promise<GPUDevice> {
  const adapter = await requestAdapter();
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return adapter.requestDevice({
    requiredFeatures: [...adapter.features] as GPUFeatureName[],
    requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
  });
}
