import { platform } from '#platform';
import { DeviceError } from '../errors.ts';
import { isSoftware } from '../platform.ts';
import { Commands } from './commands.ts';
import { Kernels } from './kernels.ts';
import type { Profiler } from './profiler.ts';
import { Resources } from './resources.ts';

export interface GpuOptions {
  /** Stays at compatibility mode's default limits, whatever the adapter offers. */
  baseline?: boolean;
  /** Chooses the kernels for hardware or for software adapters, whatever this one is. */
  software?: boolean;
  /** Caps every list that can overflow at this many items, so that a small scene overflows it. */
  listLimit?: number;
  /** Caps the triangles in a batch, so that a small scene has several. */
  batchTriangles?: number;
  /** Caps the pixels in a band, so that a small picture has several. */
  bandPixels?: number;
  /** Caps the boxes and triangles that an invocation tests, so that a small scene has to be resumed. */
  stepBudget?: number;
}

const RAISED_LIMITS = ['maxStorageBufferBindingSize', 'maxBufferSize', 'maxTextureDimension2D'] as const;

/** A device, with its kernels and resources. */
export class Gpu {
  readonly kernels: Kernels;
  readonly resources: Resources;
  profiler: Profiler | undefined;
  private failure: string | undefined;

  private constructor(
    readonly device: GPUDevice,
    shaders: Record<string, string>,
    readonly options: GpuOptions & { software: boolean },
  ) {
    this.kernels = new Kernels(device, shaders);
    this.resources = new Resources(device);
    void device.lost.then(({ message }) => {
      this.failure = `the device was lost: ${message}`;
    });
  }

  static async open(adapter: GPUAdapter, shaders: Record<string, string>, options: GpuOptions = {}): Promise<Gpu> {
    const requiredLimits = Object.fromEntries(
      options.baseline ? [] : RAISED_LIMITS.map((name) => [name, adapter.limits[name]]),
    );
    const requiredFeatures: GPUFeatureName[] = adapter.features.has('timestamp-query') ? ['timestamp-query'] : [];
    const device = await adapter.requestDevice({ requiredLimits, requiredFeatures }).catch((error: Error) => {
      throw new DeviceError(`the adapter gave no device: ${error.message}`);
    });
    return new Gpu(device, shaders, { software: isSoftware(adapter.info), ...options });
  }

  submit(record: (commands: Commands) => void): void {
    const commands = new Commands(this.device, this.resources, this.profiler);
    record(commands);
    this.device.queue.submit([commands.encoder.finish()]);
  }

  /** Waits for everything submitted. */
  async idle(): Promise<void> {
    await platform.waitForDevice(this.device.queue.onSubmittedWorkDone()).catch((error: Error) => this.fail(error));
    if (this.failure) this.fail();
  }

  async read(name: string, bytes: number, offset = 0): Promise<ArrayBuffer> {
    const staging = this.device.createBuffer({ size: bytes, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    try {
      this.submit((commands) =>
        commands.encoder.copyBufferToBuffer(this.resources.buffer(name), offset, staging, 0, bytes),
      );
      await platform.waitForDevice(staging.mapAsync(GPUMapMode.READ)).catch((error: Error) => this.fail(error));
      return staging.getMappedRange().slice(0);
    } finally {
      staging.destroy();
    }
  }

  /** WebGPU drops work that is invalid or out of memory and carries on; this makes that an error. */
  async checked<Result>(work: () => Promise<Result>): Promise<Result> {
    const scopes: GPUErrorFilter[] = ['validation', 'out-of-memory', 'internal'];
    for (const scope of scopes) this.device.pushErrorScope(scope);
    const [outcome] = await Promise.allSettled([work()]);
    const errors = await Promise.all(scopes.map(() => this.device.popErrorScope().catch(() => null)));
    const error = errors.find(Boolean);
    if (error) this.fail(error);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  private fail(cause?: { message: string }): never {
    throw new DeviceError(this.failure ?? `the device failed: ${cause?.message}`);
  }
}
