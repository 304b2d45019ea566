import { type Aliases, type Commands, GROUP_SIZE } from './commands.ts';
import type { Gpu } from './gpu.ts';
import type { Kernel } from './kernels.ts';
import type { Struct } from './structs.ts';

/** A list that one pass fills and the next works through. */
export interface List {
  /** Of its buffer. */
  readonly name: string;
  readonly itemBytes: number;
  readonly capacity: number;
  /** Each item gets one invocation, or this share of a workgroup, or this many whole ones. */
  readonly groupsPerItem?: number;
}

const DISPATCH_BYTES = 16;

/** The host side of common/lists.wgsl. Shaders know a list by its place in the array given to `reset`. */
export class Lists {
  private lists: readonly List[] = [];

  private constructor(
    private readonly gpu: Gpu,
    private readonly sizer: Kernel,
    private readonly struct: Struct,
  ) {}

  static async create(gpu: Gpu): Promise<Lists> {
    return new Lists(gpu, await gpu.kernels.get('common/size_dispatches'), gpu.kernels.struct('common/lists', 'Lists'));
  }

  /** Makes room for the lists, all empty. */
  reset(lists: readonly List[]): void {
    const { resources } = this.gpu;
    this.lists = lists;
    for (const { name, itemBytes, capacity } of lists) resources.reserve(name, itemBytes * capacity);
    resources.reserve('dispatchSizes', 0, GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT);
    const fields = {
      capacities: lists.map((list) => list.capacity),
      itemsPerGroup: lists.map(({ groupsPerItem = 1 / GROUP_SIZE }) => Math.ceil(1 / groupsPerItem)),
      groupsPerItem: lists.map(({ groupsPerItem = 1 }) => Math.ceil(groupsPerItem)),
    };
    resources.upload('lists', this.struct.pack([fields]));
  }

  /** Changes how many workgroups each item of a list gets, for later submits. */
  spread(name: string, groupsPerItem: number): void {
    this.gpu.resources.write(
      'lists',
      4 * (this.struct.wordOf('groupsPerItem') + this.indexOf(name)),
      Uint32Array.of(groupsPerItem),
    );
  }

  empty(commands: Commands, ...names: string[]): void {
    for (const name of names) commands.clear('lists', 4, 4 * (this.struct.wordOf('counts') + this.indexOf(name)));
  }

  /** Runs a kernel over what a list holds by then. */
  dispatch(commands: Commands, kernel: Kernel, name: string, aliases?: Aliases): void {
    commands.dispatch(this.sizer, 1);
    commands.dispatchIndirect(kernel, 'dispatchSizes', DISPATCH_BYTES * this.indexOf(name), aliases);
  }

  /** The most that was asked of each list since `reset`. */
  async peaks(): Promise<Record<string, number>> {
    const peaks = new Uint32Array(await this.gpu.read('lists', this.struct.size)).subarray(this.struct.wordOf('peaks'));
    return Object.fromEntries(this.lists.map(({ name }, index) => [name, peaks[index]]));
  }

  private indexOf(name: string): number {
    return this.lists.findIndex((list) => list.name === name);
  }
}
