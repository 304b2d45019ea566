import type { Band, Stats } from '../../backend.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { LOAD_TILE, tileRowsOf } from '../../prepare/tiles.ts';
import { featuresOf } from '../features.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import type { GpuMethod } from '../method.ts';
import { batchesOf, instancesIn } from '../raster/batches.ts';

const BATCH_TRIANGLES = 2 ** 20;

/** The `tiles` view: how many triangles touch each tile, hidden or not. */
export class TileLoad implements GpuMethod {
  constructor(private readonly gpu: Gpu) {}

  async prepare(frame: Frame): Promise<void> {
    await this.kernels(frame);
  }

  async draw(frame: Frame, band: Band): Promise<void> {
    const { gpu } = this;
    const { resources, kernels } = gpu;
    const [width, height] = frame.settings.size;
    const [count, paint] = await this.kernels(frame);
    const rows = tileRowsOf(band);
    resources.reserve('tileLoads', 4 * Math.ceil(width / LOAD_TILE) * rows.count);
    gpu.submit((commands) => commands.clear('tileLoads'));
    const top = LOAD_TILE * rows.first;
    const instances = instancesIn(frame, { top, height: Math.min(LOAD_TILE * rows.count, height - top) });
    for (const { draws, items } of batchesOf(frame, instances, BATCH_TRIANGLES)) {
      resources.uniform('batch', kernels.struct('raster/batch', 'Batch').pack([{ draws: draws.length, items }]));
      resources.upload('draws', kernels.struct('raster/batch', 'Draw').pack(draws));
      gpu.submit((commands) => commands.dispatchItems(count, items));
    }
    gpu.submit((commands) => commands.dispatchPixels(paint, width, band.height));
  }

  async finish(): Promise<Stats> {
    return {};
  }

  private kernels(frame: Frame): Promise<Kernel[]> {
    return Promise.all(['count', 'paint'].map((name) => this.gpu.kernels.get(`tiles/${name}`, featuresOf(frame))));
  }
}
