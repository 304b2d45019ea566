import type { Band, Control, Stats } from '../backend.ts';
import { type Method, methodOf } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';

/** A rendering method. The main thread has one of these, and so has each worker. */
export interface CpuMethod<Built = unknown> {
  /**
   * Runs once a frame on the main thread, for work that no worker should repeat. The result must survive a structured
   * clone. Its properties and array items are sent again only if their identity changes.
   */
  prepare(frame: Frame, control: Control): Built | Promise<Built>;
  /** Runs in a worker. Adds a band's light and coverage to `film`, which starts at zero; see `addToFilm`. */
  draw(frame: Frame, band: Band, film: Float64Array, built: Built): Stats;
}

const METHODS: Record<Method, () => Promise<CpuMethod>> = {
  raster: async () => new (await import('./raster/raster.ts')).Rasteriser(),
  trace: async () => new (await import('./trace/trace.ts')).Tracer(),
  path: async () => new (await import('./path/path.ts')).PathTracer(),
  tiles: async () => new (await import('./tiles/load.ts')).TileLoad(),
};

/** One thread's methods, each loaded when first used. */
export class Methods {
  private readonly loaded: Partial<Record<Method, Promise<CpuMethod>>> = {};

  for(frame: Frame): Promise<CpuMethod> {
    const method = methodOf(frame);
    this.loaded[method] ??= METHODS[method]();
    return this.loaded[method];
  }
}
