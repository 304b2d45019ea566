import type { Band, Stats, Timing } from '../backend.ts';
import { type Method, methodOf } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';
import { shadowPlanOf } from '../prepare/shadow-maps.ts';
import type { Gpu } from './gpu.ts';
import type { Drawing, GpuMethod } from './method.ts';
import { ShadowMaps } from './raster/shadow-maps.ts';
import { SceneBuffers } from './scene.ts';

const METHODS: Record<Method, (gpu: Gpu) => Promise<GpuMethod>> = {
  raster: async (gpu) => new (await import('./raster/raster.ts')).Rasteriser(gpu),
  trace: async (gpu) => new (await import('./trace/trace.ts')).Tracer(gpu),
  path: async (gpu) => new (await import('./path/path.ts')).PathTracer(gpu),
  tiles: async (gpu) => new (await import('./tiles/load.ts')).TileLoad(gpu),
};

export const filmBytes = ({ settings }: Frame, band: Band): number => 16 * settings.size[0] * band.height;

export interface Run extends Drawing {
  /** Submits the passes that mark the empty film. */
  lead?: () => void;
  /** Submits the passes that use the film. They run again if the band has to be drawn again. */
  follow?: () => void;
}

/** Has a frame's method draw a band until nothing overflows, and keeps the time. */
export class Runner {
  readonly scene: SceneBuffers;
  ms: Timing = { prepare: 0, frame: 0 };
  private readonly shadowMaps: ShadowMaps;
  private readonly methods = new Map<string, GpuMethod>();

  constructor(private readonly gpu: Gpu) {
    this.scene = new SceneBuffers(gpu);
    this.shadowMaps = new ShadowMaps(gpu);
  }

  async preparing<Result>(work: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await work();
    this.ms.prepare += performance.now() - start;
    return result;
  }

  /** Submits some passes, and waits for them. */
  async drawing(work: () => void | Promise<void>): Promise<void> {
    const start = performance.now();
    await work();
    await this.gpu.idle();
    this.ms.frame += performance.now() - start;
  }

  async run(frame: Frame, band: Band, { lead, follow, ...control }: Run): Promise<Stats> {
    const shadows = shadowPlanOf(frame);
    const { signal } = control;
    if (shadows) await this.shadowMaps.update(shadows, (map, rows, follow) => this.run(map, rows, { signal, follow }));
    const method = await this.preparing(() => this.prepare(frame, control));
    for (;;) {
      signal?.throwIfAborted();
      await this.drawing(async () => {
        if (control.straight) this.scene.setView(frame, band);
        else this.blank(frame, band);
        lead?.();
        await method.draw(frame, band, control);
        follow?.();
      });
      const stats = await method.finish(control);
      if (stats) return stats;
    }
  }

  /** Sets the view to a band, with an empty film. */
  blank(frame: Frame, band: Band): void {
    this.scene.setView(frame, band);
    if (frame.settings.show === 'shadow') return;
    this.gpu.resources.reserve('film', filmBytes(frame, band));
    this.gpu.submit((commands) => commands.clear('film', filmBytes(frame, band)));
  }

  private async prepare(frame: Frame, control: Drawing): Promise<GpuMethod> {
    const name = methodOf(frame);
    const method = this.methods.get(name) ?? (await METHODS[name](this.gpu));
    this.methods.set(name, method);
    this.scene.update(frame);
    await method.prepare(frame, control);
    return method;
  }
}
