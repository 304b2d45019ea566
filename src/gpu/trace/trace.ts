import type { Band, Control, Stats } from '../../backend.ts';
import { patchStrideOf, polishOf } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { early, type GpuMethod } from '../method.ts';
import { uploadSamples } from '../samples.ts';
import type { Features } from '../shaders.ts';
import { Chunks, TILE, tracingFeatures } from './chunks.ts';
import { Pace } from './pace.ts';

const MAX_CHUNK_TILES = 16384;
const MAX_PATH_BYTES = 2 ** 26;

/**
 * Traces each sample's whole tree of rays in one invocation. If some run out of steps, the band is drawn again by a
 * kernel that saves its place, and each chunk of tiles is then dispatched until all its invocations are done.
 */
export class Tracer implements GpuMethod {
  private readonly pace: Pace;
  private features: Features = {};
  private resumable = false;
  private chunks: Chunks | undefined;
  private tallied: Promise<unknown> | undefined;

  constructor(private readonly gpu: Gpu) {
    this.pace = new Pace(gpu.options.software);
  }

  async prepare(frame: Frame, { stats }: Control): Promise<void> {
    this.features = tracingFeatures(this.gpu, frame, stats);
    this.pace.expect(await this.kernel(), frame.meshes);
  }

  async draw(frame: Frame, band: Band, { signal, onProgress }: Control): Promise<void> {
    const { gpu, pace } = this;
    const { settings, run } = frame;
    const chunks = new Chunks(gpu, await this.kernel(), frame, band);
    const mostTiles = this.reservePaths(chunks.tiles, settings.bounces);
    const spread = { polish: polishOf(settings), patchStride: patchStrideOf(settings) };
    this.chunks = chunks;
    pace.start();

    for (let sample = 0; sample < run.count; sample++) {
      uploadSamples(gpu, frame, sample, 1);
      for (let firstTile = 0; firstTile < chunks.tiles; ) {
        if (pace.room <= 0) {
          await chunks.readTally();
          if (chunks.suspended > 0) return;
          pace.finish();
          onProgress?.((sample + firstTile / chunks.tiles) / run.count);
          signal?.throwIfAborted();
        }
        const chunk = { ...spread, firstTile, tiles: Math.min(pace.room, mostTiles, chunks.tiles - firstTile) };
        chunks.submit(chunk);
        if (this.resumable) {
          await chunks.readTally();
          await chunks.resume(chunk, signal);
        }
        pace.add(chunk.tiles);
        firstTile += chunk.tiles;
      }
    }
    this.tallied = early(chunks.readTally());
  }

  async finish({ stats }: Control): Promise<Stats | null> {
    this.pace.finish();
    await this.tallied;
    if (this.chunks?.suspended === 0) return stats ? this.chunks.stats : {};
    this.resumable = true;
    return null;
  }

  private kernel(): Promise<Kernel> {
    return this.gpu.kernels.get('trace/trace', { ...this.features, RESUMABLE: this.resumable });
  }

  /** Makes room for the rays that wait, and returns the most tiles that a chunk may have. */
  private reservePaths(bandTiles: number, bounces: number): number {
    const { GLASS, VEILED, BOUNCES } = this.features;
    const waitingPerBounce = BOUNCES ? Number(GLASS) + Number(VEILED) : 0;
    const levels = waitingPerBounce > 0 ? 1 + waitingPerBounce * bounces : Number(this.resumable);
    const tileBytes = levels * TILE * TILE * this.gpu.kernels.struct('trace/paths', 'PathRay').size;
    const tiles = Math.min(bandTiles, MAX_CHUNK_TILES, Math.floor(MAX_PATH_BYTES / tileBytes));
    this.gpu.resources.reserve('paths', tiles * tileBytes);
    return tiles;
  }
}
