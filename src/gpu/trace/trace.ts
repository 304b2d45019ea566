import { addStats, type Band, type Control, type Stats } from '../../backend.ts';
import { DeviceError } from '../../errors.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { featuresOf } from '../features.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import type { GpuMethod } from '../method.ts';
import { uploadSamples } from '../samples.ts';
import type { Features } from '../shaders.ts';
import type { Fields, Struct } from '../structs.ts';
import { Pace } from './pace.ts';
import { Trees } from './trees.ts';

/** As in trace/paths.wgsl. */
const TILE = 8;
const MAX_CHUNK_TILES = 16384;
const MAX_PATH_BYTES = 2 ** 26;
/** A prime above the most rows of tiles, so that stepping by it visits each row once. */
const ROW_STEP = 7919;
const RAY_COUNTS = ['eye', 'eyeHits', 'reflection', 'refraction', 'shadow'];

/**
 * Traces each sample's whole tree of rays in one invocation. If some run out of steps, the band is drawn again by a
 * kernel that saves its place, and each chunk of tiles is then dispatched until all its invocations are done.
 */
export class Tracer implements GpuMethod {
  private readonly trees: Trees;
  private readonly pace: Pace;
  private features: Features = {};
  private paced: { kernel: Kernel; meshes: Frame['meshes'] } | undefined;
  private resumable = false;
  /** Invocations of this band that ran out of steps and have not been resumed. */
  private suspended = 0;
  private rays: Stats = {};

  constructor(private readonly gpu: Gpu) {
    this.trees = new Trees(gpu);
    this.pace = new Pace(gpu.options.software);
  }

  async prepare(frame: Frame, { stats = false }: Control): Promise<void> {
    const { shadows, bounces } = frame.settings;
    const common = featuresOf(frame);
    this.trees.update(frame);
    this.features = {
      ...common,
      ...this.trees.features(frame),
      SHADOWS: shadows && common.LIGHTS,
      BOUNCES: bounces > 0 && common.BRANCHES,
      STATS: stats,
    };
    const kernel = await this.kernel();
    if (kernel !== this.paced?.kernel || frame.meshes !== this.paced.meshes) this.pace.forget();
    this.paced = { kernel, meshes: frame.meshes };
  }

  async draw(frame: Frame, band: Band, { signal, onProgress }: Control): Promise<void> {
    const { gpu, pace } = this;
    const { size, bounces } = frame.settings;
    const samples = frame.run.count;
    const kernel = await this.kernel();
    const [columns, rows] = [Math.ceil(size[0] / TILE), Math.ceil(band.height / TILE)];
    const bandTiles = columns * rows;
    const chunkTiles = this.reservePaths(bandTiles, bounces);
    gpu.resources.upload('tally', this.struct('Tally').pack([{}]));
    this.rays = {};
    this.suspended = 0;
    pace.start();

    for (let sample = 0; sample < samples; sample++) {
      uploadSamples(gpu, frame, sample, 1);
      for (let firstTile = 0; firstTile < bandTiles; ) {
        if (pace.room <= 0) {
          await this.readTally();
          if (this.suspended > 0) return;
          pace.finish();
          onProgress?.((sample + firstTile / bandTiles) / samples);
          signal?.throwIfAborted();
        }
        const tiles = Math.min(pace.room, chunkTiles, bandTiles - firstTile);
        const chunk = { firstTile, tiles, columns, rows, rowStep: ROW_STEP, bounces };
        this.submit(kernel, chunk);
        if (this.resumable) await this.resume(kernel, chunk, signal);
        pace.add(tiles);
        firstTile += tiles;
      }
    }
  }

  async finish({ stats }: Control): Promise<Stats | null> {
    this.pace.finish();
    await this.readTally();
    if (this.suspended === 0) return stats ? { rays: this.rays } : {};
    this.resumable = true;
    return null;
  }

  private kernel(): Promise<Kernel> {
    return this.gpu.kernels.get('trace/trace', { ...this.features, RESUMABLE: this.resumable });
  }

  private struct(name: string): Struct {
    return this.gpu.kernels.struct('trace/paths', name);
  }

  /** Makes room for the rays that wait, and returns the most tiles that a chunk may have. */
  private reservePaths(bandTiles: number, bounces: number): number {
    const { GLASS, VEILED, BOUNCES } = this.features;
    const waitingPerBounce = BOUNCES ? Number(GLASS) + Number(VEILED) : 0;
    const levels = waitingPerBounce > 0 ? 1 + waitingPerBounce * bounces : Number(this.resumable);
    const tileBytes = levels * TILE * TILE * this.struct('PathRay').size;
    const tiles = Math.min(bandTiles, MAX_CHUNK_TILES, Math.floor(MAX_PATH_BYTES / tileBytes));
    this.gpu.resources.reserve('paths', tiles * tileBytes);
    return tiles;
  }

  private submit(kernel: Kernel, chunk: Fields & { tiles: number }): void {
    this.gpu.resources.uniform('chunk', this.struct('Chunk').pack([chunk]));
    this.gpu.submit((commands) => commands.dispatch(kernel, chunk.tiles));
  }

  private async resume(kernel: Kernel, chunk: Fields & { tiles: number }, signal?: AbortSignal): Promise<void> {
    for (let running = Infinity; ; ) {
      if ((await this.readTally()).stalled === running) {
        throw new DeviceError(
          `a ray has to test more than ${this.features.STEP_BUDGET} boxes and triangles, which is more than a shader ` +
            'may do at once; look for piles of overlapping geometry, or use the CPU twin, which has no such limit',
        );
      }
      [running, this.suspended] = [this.suspended, 0];
      if (running === 0) return;
      signal?.throwIfAborted();
      this.submit(kernel, { ...chunk, resuming: true });
    }
  }

  /** Waits for the device, and moves its counts here before they can overflow. */
  private async readTally(): Promise<{ stalled: number }> {
    const tally = this.struct('Tally');
    const words = new Uint32Array(await this.gpu.read('tally', tally.size));
    this.gpu.resources.write('tally', 0, tally.pack([{}]));
    addStats(this.rays, Object.fromEntries(RAY_COUNTS.map((name) => [name, words[tally.wordOf(name)]])));
    this.suspended += words[tally.wordOf('suspended')];
    return { stalled: words[tally.wordOf('stalled')] };
  }
}
