import { DeviceError } from '../src/errors.ts';
import { adapterAdvice, findAdapter } from '../src/node/adapter.ts';
import { waitForDevice } from '../src/node/wait.ts';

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

/** Waits as twinray does, so that no side loses a core to polling. */
export function finished(device: GPUDevice): Promise<undefined> {
  return waitForDevice(device.queue.onSubmittedWorkDone());
}

/** A row of the texture is a multiple of 256 bytes. */
export async function readTexture(device: GPUDevice, texture: GPUTexture, pixelBytes = 4): Promise<Uint8Array> {
  const { width, height } = texture;
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: pixelBytes * width * height, usage });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: pixelBytes * width }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const bytes = new Uint8Array(buffer.getMappedRange().slice(0));
  buffer.destroy();
  return bytes;
}
