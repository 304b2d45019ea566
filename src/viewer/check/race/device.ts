import { platform } from '#platform';

/** Waits as twinray does, so that no side loses a core to polling. */
export function finished(device: GPUDevice): Promise<undefined> {
  return platform.waitForDevice(device.queue.onSubmittedWorkDone());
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
