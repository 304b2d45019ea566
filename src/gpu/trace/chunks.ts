import { addStats, type Band, type Stats } from '../../backend.ts';
import { DeviceError } from '../../errors.ts';
import { distributes, hasBranches, polishOf } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { featuresOf } from '../features.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import type { Features } from '../shaders.ts';
import type { Fields, Struct } from '../structs.ts';
import { treesOf } from './trees.ts';

/** As in trace/paths.wgsl. */
export const TILE = 8;
/** A prime above the most rows of tiles, so that stepping by it visits each row once. */
const ROW_STEP = 7919;
const RAY_COUNTS = ['eye', 'eyeHits', 'reflection', 'refraction', 'shadow'];

export type Chunk = Fields & { tiles: number };

/** Uploads the trees, and gives what any kernel that traces this frame is specialised by. */
export function tracingFeatures(gpu: Gpu, frame: Frame, stats = false): Features {
  const { settings, materials, lighting, camera } = frame;
  const trees = treesOf(gpu);
  trees.update(frame);
  const common = featuresOf(frame);
  const spreads = distributes(settings);
  return {
    ...common,
    ...trees.features,
    SHADOWS: settings.shadows && common.LIGHTS,
    BOUNCES: settings.bounces > 0 && common.BRANCHES,
    BLURRING: spreads && materials.some((material) => material.blurs && hasBranches(material, polishOf(settings))),
    SOFT_SHADOWS: spreads && lighting.lights.some(({ radius }) => radius > 0),
    LENS: spreads && camera.aperture > 0,
    STATS: stats,
    SOFTWARE: gpu.options.software,
  };
}

/** Dispatches a band's tiles a chunk at a time, and keeps their tally. */
export class Chunks {
  readonly tiles: number;
  readonly stats: { rays: Stats; nodes: number; primitives: number } = { rays: {}, nodes: 0, primitives: 0 };
  /** Invocations that ran out of steps and have not been resumed. */
  suspended = 0;
  private readonly grid: Fields;

  constructor(
    private readonly gpu: Gpu,
    private readonly kernel: Kernel,
    { settings }: Frame,
    band: Band,
  ) {
    const [columns, rows] = [Math.ceil(settings.size[0] / TILE), Math.ceil(band.height / TILE)];
    this.tiles = columns * rows;
    this.grid = { columns, rows, rowStep: ROW_STEP, bounces: settings.bounces };
    gpu.resources.upload('tally', this.struct('Tally').pack([{}]));
  }

  submit(chunk: Chunk): void {
    this.gpu.resources.uniform('chunk', this.struct('Chunk').pack([{ ...this.grid, ...chunk }]));
    this.gpu.submit((commands) => commands.dispatch(this.kernel, chunk.tiles));
  }

  /** Dispatches the chunk again until all its invocations are done. Its tally has been read. */
  async resume(chunk: Chunk, signal?: AbortSignal): Promise<void> {
    while (this.suspended > 0) {
      const running = this.suspended;
      this.suspended = 0;
      signal?.throwIfAborted();
      this.submit({ ...chunk, resuming: true });
      if ((await this.readTally()).stalled === running) {
        throw new DeviceError(
          `a ray has to test more than ${treesOf(this.gpu).features.STEP_BUDGET} boxes and triangles, which is more ` +
            'than a shader may do at once; look for piles of overlapping geometry, or use the CPU twin, which has no such limit',
        );
      }
    }
  }

  /** Waits for the device, and moves its counts here before they can overflow. */
  async readTally(): Promise<{ stalled: number }> {
    const tally = this.struct('Tally');
    const words = new Uint32Array(await this.gpu.read('tally', tally.size));
    const count = (name: string): number => words[tally.wordOf(name)];
    this.gpu.resources.write('tally', 0, tally.pack([{}]));
    const rays = Object.fromEntries(RAY_COUNTS.map((name) => [name, count(name)]));
    addStats(this.stats, { rays, nodes: count('nodes'), primitives: count('primitives') });
    this.suspended += count('suspended');
    return { stalled: count('stalled') };
  }

  private struct(name: string): Struct {
    return this.gpu.kernels.struct('trace/paths', name);
  }
}
