import type { Kernel } from './kernels.ts';
import type { Profiler } from './profiler.ts';
import type { Resources } from './resources.ts';

/** As in common/grid.wgsl. */
export const GROUP_SIZE = 64;
const MAX_GROUPS = 65535;

/** Binds a shader's variable to a resource of another name. */
export type Aliases = Readonly<Record<string, string>>;

/** Records the work of one submit. */
export class Commands {
  private pass: GPUComputePassEncoder | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly resources: Resources,
    private readonly profiler: Profiler | undefined,
    private readonly recorder: GPUCommandEncoder = device.createCommandEncoder(),
  ) {}

  /** For copies, which may not happen inside a compute pass. */
  get encoder(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return this.recorder;
  }

  clear(name: string, bytes?: number, offset = 0): void {
    this.encoder.clearBuffer(this.resources.buffer(name), offset, bytes);
  }

  /** Copies the start of one buffer to another, which grows to fit. */
  copy(from: string, to: string, bytes: number): void {
    this.encoder.copyBufferToBuffer(this.resources.buffer(from), 0, this.resources.reserve(to, bytes), 0, bytes);
  }

  dispatch(kernel: Kernel, groupsX: number, groupsY = 1, aliases?: Aliases): void {
    this.begin(kernel, aliases).dispatchWorkgroups(groupsX, groupsY);
  }

  /** One invocation for each item, which it finds by `itemIndex`. */
  dispatchItems(kernel: Kernel, items: number, aliases?: Aliases): void {
    const groups = Math.ceil(items / GROUP_SIZE);
    const rows = Math.floor(groups / MAX_GROUPS) + 1;
    this.dispatch(kernel, Math.ceil(groups / rows), rows, aliases);
  }

  /** One invocation for each pixel, in workgroups of 16 x 4. */
  dispatchPixels(kernel: Kernel, width: number, height: number, aliases?: Aliases): void {
    this.dispatch(kernel, Math.ceil(width / 16), Math.ceil(height / 4), aliases);
  }

  dispatchIndirect(kernel: Kernel, sizes: string, offset: number, aliases?: Aliases): void {
    this.begin(kernel, aliases).dispatchWorkgroupsIndirect(this.resources.buffer(sizes), offset);
  }

  private begin({ name, pipeline, layout, bindings }: Kernel, aliases: Aliases = {}): GPUComputePassEncoder {
    // Timestamps are taken only at the ends of a pass.
    const timestampWrites = this.profiler?.next(name);
    if (timestampWrites || !this.pass) this.pass = this.encoder.beginComputePass({ timestampWrites });
    const entries = bindings.map(({ name }, binding) => ({
      binding,
      resource: this.resources.binding(aliases[name] ?? name),
    }));
    this.pass.setPipeline(pipeline);
    this.pass.setBindGroup(0, this.device.createBindGroup({ layout, entries }));
    return this.pass;
  }
}
