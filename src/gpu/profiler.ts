import type { Gpu } from './gpu.ts';

/** A query set holds 4096 timestamps. Later dispatches of a frame go untimed. */
const MAX_DISPATCHES = 2048;

/** Times each dispatch of one frame, on an adapter that has timestamp queries. */
export class Profiler {
  private readonly names: string[] = [];
  private readonly querySet: GPUQuerySet;

  constructor(private readonly gpu: Gpu) {
    this.querySet = gpu.device.createQuerySet({ type: 'timestamp', count: 2 * MAX_DISPATCHES });
  }

  next(name: string): GPUComputePassTimestampWrites | undefined {
    if (this.names.length === MAX_DISPATCHES) return undefined;
    const first = 2 * (this.names.push(name) - 1);
    return { querySet: this.querySet, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
  }

  /** Milliseconds by shader. */
  async read(): Promise<Record<string, number>> {
    const { gpu, names, querySet } = this;
    const buffer = gpu.resources.reserve('timestamps', 16 * MAX_DISPATCHES, GPUBufferUsage.QUERY_RESOLVE);
    gpu.submit((commands) => commands.encoder.resolveQuerySet(querySet, 0, 2 * names.length, buffer, 0));
    const stamps = new BigInt64Array(await gpu.read('timestamps', 16 * names.length));
    const times: Record<string, number> = {};
    for (const [i, name] of names.entries())
      times[name] = (times[name] ?? 0) + Number(stamps[2 * i + 1] - stamps[2 * i]) / 1e6;
    return times;
  }

  dispose(): void {
    this.querySet.destroy();
  }
}
