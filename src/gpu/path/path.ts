import type { Band, Control, Stats } from '../../backend.ts';
import { followsSampler } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { sourcesOf } from '../../prepare/sources.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { early, type GpuMethod } from '../method.ts';
import { uploadSamples } from '../samples.ts';
import { Chunks, TILE, tracingFeatures } from '../trace/chunks.ts';
import { Pace } from '../trace/pace.ts';
import { uploadSources } from './sources.ts';

const MAX_CHUNK_TILES = 8192;
/** Enough for most pixels to finish a round at once. */
const SEGMENTS_PER_DISPATCH = 48;
/** What a Walk holds besides its ray. */
const WALK_BYTES = 32;

/**
 * Dispatches each chunk of tiles until its pixels have all the run's samples. One sample seldom needs a second
 * dispatch, so a draft does not wait to hear. If it did need one, it is drawn again.
 */
export class PathTracer implements GpuMethod {
  private readonly pace: Pace;
  private features = {};
  private hasLongPaths = false;
  private chunks: Chunks | undefined;
  private tallied: Promise<unknown> | undefined;

  constructor(private readonly gpu: Gpu) {
    this.pace = new Pace(gpu.options.software);
  }

  async prepare(frame: Frame, { stats }: Control): Promise<void> {
    const sources = sourcesOf(frame);
    uploadSources(this.gpu, sources, frame.instances.length);
    this.features = {
      ...tracingFeatures(this.gpu, frame, stats),
      PATHS: true,
      BOUNCES: true,
      LAMPS: sources.lamps.length > 0,
      FOLLOWS_SAMPLER: followsSampler(frame.settings),
      SEGMENTS_PER_DISPATCH,
    };
    this.pace.expect(await this.kernel(), frame.meshes, frame.run.count);
  }

  async draw(frame: Frame, band: Band, { signal, onProgress }: Control): Promise<void> {
    const { gpu, pace } = this;
    const chunks = new Chunks(gpu, await this.kernel(), frame, band);
    const walkBytes = gpu.kernels.struct('trace/paths', 'PathRay').size + WALK_BYTES;
    gpu.resources.reserve('walks', Math.min(chunks.tiles, MAX_CHUNK_TILES) * TILE * TILE * walkBytes);
    uploadSamples(gpu, frame, 0, 1);
    [this.chunks, this.tallied] = [chunks, undefined];

    const run = { sampleCount: frame.run.count, brightest: frame.settings.clamp || 1e30 };
    const resumes = this.hasLongPaths || frame.run.count > 1;
    pace.start();
    for (let firstTile = 0; firstTile < chunks.tiles; ) {
      const chunk = { ...run, firstTile, tiles: Math.min(pace.room, MAX_CHUNK_TILES, chunks.tiles - firstTile) };
      chunks.submit(chunk);
      pace.add(chunk.tiles);
      firstTile += chunk.tiles;
      if (!resumes && (pace.room > 0 || firstTile === chunks.tiles)) continue;

      await chunks.readTally();
      pace.finish();
      if (resumes) await chunks.resume(chunk, signal);
      else if (chunks.suspended > 0) return;
      onProgress?.(firstTile / chunks.tiles);
      signal?.throwIfAborted();
      pace.start();
    }
    if (!resumes) this.tallied = early(chunks.readTally());
  }

  async finish({ stats }: Control): Promise<Stats | null> {
    this.pace.finish();
    await this.tallied;
    if (this.chunks?.suspended !== 0) {
      this.hasLongPaths = true;
      return null;
    }
    const { rays, ...work } = this.chunks.stats;
    return { samples: rays.eye, ...(stats && { rays, ...work }) };
  }

  private kernel(): Promise<Kernel> {
    return this.gpu.kernels.get('path/path', this.features);
  }
}
