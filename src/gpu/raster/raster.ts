import type { Band, Control, Stats } from '../../backend.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS } from '../../prepare/samples.ts';
import { featuresOf } from '../features.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { Lists } from '../lists.ts';
import type { GpuMethod } from '../method.ts';
import { uploadSamples } from '../samples.ts';
import { type Batch, batchesOf } from './batches.ts';
import { Capacities, TILE } from './capacities.ts';

const PASSES = ['project', 'setup', 'claim', 'clip', 'bin', 'tile', 'shade'] as const;
type Passes = Record<(typeof PASSES)[number], Kernel> & { lists: Lists };

/** The widest triangle that one invocation draws. On hardware a long loop would idle its neighbours. */
const TINY_PIXELS = { hardware: 8, software: 24 };
/** Drivers cut off a shader that loops too long; a longer tile list makes the batches smaller. */
const LONGEST_WALK = 16384;

/** Finds what each sample sees, batch by batch, and then shades it. */
export class Rasteriser implements GpuMethod {
  private readonly capacities: Capacities;
  private passes: Passes | undefined;
  private batches: Batch[] = [];

  constructor(private readonly gpu: Gpu) {
    this.capacities = new Capacities(gpu);
  }

  async prepare(frame: Frame): Promise<void> {
    const { kernels, options } = this.gpu;
    const features = {
      ...featuresOf(frame),
      ONE_INSTANCE: frame.instances.length === 1,
      ONE_LIGHT: Number(frame.lighting.lights.length === 1),
      SOFTWARE: options.software,
      LAYERS: layersOf(frame),
      TINY_PIXELS: options.software ? TINY_PIXELS.software : TINY_PIXELS.hardware,
      LONGEST_WALK: Math.min(LONGEST_WALK, options.listLimit ?? Infinity),
    };
    const compiling = PASSES.map(async (pass) => [pass, await kernels.get(`raster/${pass}`, features)]);
    const [lists, ...compiled] = await Promise.all([Lists.create(this.gpu), ...compiling]);
    this.passes = { ...Object.fromEntries(compiled), lists };
  }

  async draw(frame: Frame, band: Band, { signal, onProgress }: Control): Promise<void> {
    const { gpu } = this;
    const { lists, shade } = this.prepared;
    const { size, samples } = frame.settings;
    const tiles = Math.ceil(size[0] / TILE) * Math.ceil(band.height / TILE);
    const visibilityBytes =
      tiles * TILE * TILE * layersOf(frame) * gpu.kernels.struct('raster/records', 'Visible').size;
    gpu.resources.reserve('visibility', visibilityBytes);
    for (const name of ['tileHeads', 'tileIsSeen']) gpu.resources.reserve(name, 4 * tiles);
    lists.reset(this.capacities.lists(tiles));
    this.batches = batchesOf(frame, band, this.capacities.batchTriangles);
    if (this.batches.length === 0) return;

    for (let first = 0; first < samples; first += SAMPLES_PER_PASS) {
      const layers = uploadSamples(gpu, frame.settings, first);
      gpu.submit((commands) => {
        commands.clear('visibility', visibilityBytes);
        commands.clear('tileIsSeen');
        lists.empty(commands, 'seenTiles');
      });
      for (const [index, batch] of this.batches.entries()) {
        if (first + index > 0) {
          await gpu.idle();
          signal?.throwIfAborted();
          onProgress?.((first + (layers * index) / this.batches.length) / samples);
        }
        this.drawBatch(frame, batch, index > 0);
      }
      gpu.submit((commands) => lists.dispatch(commands, shade, 'seenTiles'));
    }
  }

  async finish(): Promise<Stats | null> {
    const peaks = await this.prepared.lists.peaks();
    const items = this.batches.map((batch) => batch.items);
    if (
      !this.capacities.fitted(
        peaks,
        items.reduce((a, b) => Math.max(a, b), 0),
      )
    )
      return null;
    const { fragments, largeTriangles, entries, seenTiles } = peaks;
    return {
      triangles: items.reduce((a, b) => a + b, 0),
      batches: items.length,
      peak: { fragments, largeTriangles, tileEntries: entries, shadedTiles: seenTiles },
    };
  }

  private get prepared(): Passes {
    if (!this.passes) throw new Error('the rasteriser is not prepared');
    return this.passes;
  }

  private drawBatch(frame: Frame, { draws, slots, items }: Batch, follows: boolean): void {
    const { resources, kernels } = this.gpu;
    const { lists, project, setup, claim, clip, bin, tile } = this.prepared;
    const fields = { draws: draws.length, slots, items, follows, instanceCount: frame.instances.length };
    resources.uniform('batch', kernels.struct('raster/batch', 'Batch').pack([fields]));
    resources.upload('draws', kernels.struct('raster/batch', 'Draw').pack(draws));
    resources.reserve('projected', slots * kernels.struct('raster/records', 'Projected').size);

    this.gpu.submit((commands) => {
      commands.clear('tileHeads');
      lists.empty(commands, 'fragments', 'largeTriangles', 'pieces', 'spans', 'entries', 'binnedTiles');
      commands.dispatchItems(project, slots);
      commands.dispatchItems(setup, items);
      lists.dispatch(commands, claim, 'fragments');
      lists.dispatch(commands, clip, 'largeTriangles');
      lists.dispatch(commands, bin, 'spans');
      lists.dispatch(commands, tile, 'binnedTiles');
    });
  }
}

const layersOf = ({ settings }: Frame): number => (settings.samples === 1 ? 1 : SAMPLES_PER_PASS);
