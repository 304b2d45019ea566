import type { Band, Control, Stats } from '../../backend.ts';
import { CLUSTER } from '../../geometry/clusters.ts';
import { type Coverage, coveragesOf } from '../../prepare/coverage.ts';
import { levelOf } from '../../prepare/levels.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS } from '../../prepare/samples.ts';
import { type Aliases, type Commands, GROUP_SIZE } from '../commands.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { type Drawing, early, type GpuMethod } from '../method.ts';
import { uploadSamples } from '../samples.ts';
import { type Batch, batchesOf, type Draw, frontToBack, instancesIn } from './batches.ts';
import { Capacities, TILE } from './capacities.ts';
import { Clusters } from './clusters.ts';
import { compilePasses, layersOf, type Passes } from './passes.ts';
import { regionsOf, type Scissor } from './regions.ts';

/** The order in which instances are drawn. Each kind hides what it can of the next. */
const KINDS = ['solid', 'cut', 'blended'] as const;
type Kind = (typeof KINDS)[number];

/** The pixels of one workgroup of raster/sweep.wgsl. */
const SWEEP_GROUP = [2 * TILE, 4 * TILE];
const GROUPS_PER_TILE = (TILE * TILE) / GROUP_SIZE;
/** The lists that each batch starts afresh. */
const BATCH_LISTS = [
  'shownClusters',
  'fragments',
  'largeTriangles',
  'pieces',
  'spans',
  'entries',
  'smallEntries',
  'binnedTiles',
];

const kindOf = ({ veils, cut }: Coverage): Kind => (veils ? 'blended' : cut ? 'cut' : 'solid');

/** Finds what each sample sees, batch by batch, and then shades it. */
export class Rasteriser implements GpuMethod {
  private readonly capacities: Capacities;
  private readonly clusters: Clusters;
  private compiled: Passes | undefined;
  private batches: Batch[] = [];
  private peaks: Promise<Record<string, number>> = Promise.resolve({});

  constructor(private readonly gpu: Gpu) {
    this.capacities = new Capacities(gpu);
    this.clusters = new Clusters(gpu);
  }

  async prepare(frame: Frame, { straight = false }: Drawing): Promise<void> {
    this.clusters.update(frame.meshes);
    this.compiled = await compilePasses(this.gpu, frame, straight);
  }

  async draw(frame: Frame, band: Band, { signal, onProgress }: Control): Promise<void> {
    const { gpu } = this;
    const { lists, shade, column } = this.passes;
    const samples = frame.run.count;
    const steps = this.plan(frame, band);
    const clear = this.reserve(frame, band);

    for (let first = 0; first < samples && (steps.length > 0 || !shade); first += SAMPLES_PER_PASS) {
      const layers = uploadSamples(gpu, frame, first);
      gpu.submit(clear);
      for (const [index, step] of steps.entries()) {
        if (first + index > 0) {
          await gpu.idle();
          signal?.throwIfAborted();
          onProgress?.((first + (layers * index) / steps.length) / samples);
        }
        step(index > 0);
      }
      lists.spread('seenTiles', Math.ceil(GROUPS_PER_TILE / column));
      if (shade) gpu.submit((commands) => lists.dispatch(commands, shade, 'seenTiles'));
    }
    this.peaks = early(lists.peaks());
  }

  async finish(): Promise<Stats | null> {
    const peaks = await this.peaks;
    const triangles = this.batches.map((batch) => batch.triangles);
    const largestBatch = triangles.reduce((a, b) => Math.max(a, b), 0);
    if (!this.capacities.fitted(peaks, largestBatch)) return null;
    const { shownClusters, fragments, largeTriangles, entries, blended, seenTiles } = peaks;
    return {
      triangles: triangles.reduce((a, b) => a + b, 0),
      batches: triangles.length,
      peak: { shownClusters, fragments, largeTriangles, tileEntries: entries, blended, shadedTiles: seenTiles },
    };
  }

  private get passes(): Passes {
    if (!this.compiled) throw new Error('the rasteriser is not prepared');
    return this.compiled;
  }

  /** Makes room for a band. The function returned wipes it, for each group of samples. */
  private reserve(frame: Frame, band: Band): (commands: Commands) => void {
    const { resources, kernels } = this.gpu;
    const { lists, blended, run } = this.passes;
    const tiles = Math.ceil(frame.settings.size[0] / TILE) * Math.ceil(band.height / TILE);
    const samples = tiles * TILE * TILE * layersOf(frame);
    const sizes = {
      visibility: samples * kernels.struct('raster/records', 'Visible').size,
      veils: blended ? 4 * (samples + SAMPLES_PER_PASS) : 4,
      tileHeads: 4 * tiles,
      smallHeads: 4 * tiles,
      tileIsSeen: 4 * tiles,
    };
    for (const [name, bytes] of Object.entries(sizes)) resources.reserve(name, bytes);
    resources.reserve('glazes', this.capacities.glazeBytes);
    const clusters = this.batches.reduce((most, { items }) => Math.max(most, items / CLUSTER), 0);
    lists.reset(this.capacities.lists(tiles, clusters, run));
    return (commands) => {
      for (const [name, bytes] of Object.entries(sizes)) commands.clear(name, bytes);
      lists.empty(commands, 'seenTiles');
    };
  }

  /** The submits that fill `visibility` and blend what lies in front of it. */
  private plan(frame: Frame, band: Band): ((follows: boolean) => void)[] {
    const { batchTriangles, blendRegions } = this.capacities;
    const coverages = coveragesOf(frame);
    const inView = instancesIn(frame, band);
    const triangles = inView.reduce((sum, instance) => sum + levelOf(frame, instance).triangles, 0);
    const instances = triangles > batchTriangles ? frontToBack(frame, inView) : inView;
    const batchesFor = (kind: Kind): Batch[] =>
      batchesOf(
        frame,
        instances.filter((instance) => kindOf(coverages[instance]) === kind),
        batchTriangles,
        CLUSTER,
      );
    const [solid, cut, blended] = KINDS.map(batchesFor);
    this.batches = [...solid, ...cut, ...blended];

    const width = frame.settings.size[0];
    const [whole] = regionsOf(width, band, 1);
    const stepsFor = (batches: Batch[], kind: Kind, scissor: Scissor) =>
      batches.map((batch) => (follows: boolean) => this.drawBatch(frame, band, batch, kind, { ...scissor, follows }));
    const regions = blended.length > 0 ? regionsOf(width, band, blendRegions) : [];
    return [
      ...stepsFor(solid, 'solid', whole),
      ...stepsFor(cut, 'cut', whole),
      ...regions.flatMap((region) => [...stepsFor(blended, 'blended', region), () => this.blend()]),
    ];
  }

  private drawBatch(
    frame: Frame,
    band: Band,
    { draws, slots, items }: Batch,
    kind: Kind,
    place: Scissor & { follows: boolean },
  ): void {
    const { resources, kernels } = this.gpu;
    const { passes } = this;
    const { lists } = passes;
    const fields = { ...place, draws: draws.length, slots, items, instanceCount: frame.instances.length };
    resources.uniform('batch', kernels.struct('raster/batch', 'Batch').pack([fields]));
    this.uploadDraws(frame, draws);
    resources.reserve('shownDraws', (4 * slots) / CLUSTER);
    resources.reserve('projected', slots * kernels.struct('raster/records', 'Projected').size);

    const seeThrough = kind === 'solid' ? undefined : passes[kind];
    const aliases: Aliases = kind === 'blended' ? { fragments: 'blended' } : {};
    this.gpu.submit((commands) => {
      const run = (kernel: Kernel, list: string): void => lists.dispatch(commands, kernel, list, aliases);
      commands.clear('tileHeads');
      commands.clear('shownDraws');
      lists.empty(commands, ...BATCH_LISTS);
      commands.dispatchItems(passes.cull, items / CLUSTER);
      commands.dispatchItems(passes.project, slots / passes.run);
      run(seeThrough?.setup ?? passes.setup, 'shownClusters');
      if (kind === 'solid' && passes.claim) run(passes.claim, 'fragments');
      if (kind === 'solid' && passes.sweep) this.sweep(commands, passes.sweep, frame, band);
      run(passes.clip, 'largeTriangles');
      run(passes.bin, 'spans');
      run(seeThrough?.scatter ?? passes.tile, 'binnedTiles');
      if (kind === 'cut' && passes.cut) {
        run(passes.cut.cut, 'fragments');
        run(passes.cut.claim, 'fragments');
      }
    });
  }

  private uploadDraws({ instances }: Frame, draws: readonly Draw[]): void {
    const { resources, kernels } = this.gpu;
    const { firsts } = this.clusters;
    const records = draws.map((draw) => ({ ...draw, firstMember: CLUSTER * firsts[instances[draw.instance].mesh] }));
    resources.upload('draws', kernels.struct('raster/batch', 'Draw').pack(records));
  }

  /** Only the tiles that the last dispatch leaves unfinished are an overflow. */
  private sweep(commands: Commands, kernel: Kernel, { settings }: Frame, band: Band): void {
    for (let i = 0; i < this.capacities.sweeps; i++) {
      this.passes.lists.empty(commands, 'unsweptTiles');
      commands.dispatch(kernel, Math.ceil(settings.size[0] / SWEEP_GROUP[0]), Math.ceil(band.height / SWEEP_GROUP[1]));
    }
  }

  private blend(): void {
    const { lists, blended } = this.passes;
    if (!blended) return;
    lists.spread('seenTiles', GROUPS_PER_TILE);
    this.gpu.submit((commands) => {
      for (const pass of [blended.glaze, blended.link, blended.order]) lists.dispatch(commands, pass, 'blended');
      lists.dispatch(commands, blended.blend, 'seenTiles');
      lists.empty(commands, 'blended');
    });
  }
}
