import { transfer } from 'comlink';
import type { Band, Stats } from '../backend.ts';
import { drawsStrokes, drawsSurfaces, guideFrame } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';
import { addBackground, display } from './display/display.ts';
import { Methods } from './method.ts';
import { applyPatch, type Patch } from './patch.ts';
import { mark } from './strokes/mark.ts';
import { paint } from './strokes/paint.ts';

/** A frame, and what its method's `prepare` made of it. */
export interface Job {
  readonly frame: Frame;
  readonly built: unknown;
}

export interface DrawnBand {
  readonly linear: Float32Array;
  readonly rgba: Uint8ClampedArray;
  readonly stats: Stats;
}

/** What each thread serves. */
export class BandWorker {
  private readonly methods = new Methods();
  private job: unknown;

  async load(patch: Patch): Promise<void> {
    this.job = applyPatch(this.job, patch);
    await this.methods.for((this.job as Job).frame);
  }

  async draw(band: Band): Promise<DrawnBand> {
    const { frame, built } = this.job as Job;
    const method = await this.methods.for(frame);
    const blank = (): Float64Array => new Float64Array(4 * frame.settings.size[0] * band.height);
    const guide = guideFrame(frame);
    const guides = guide ? blank() : new Float64Array();
    if (guide) method.draw(guide, band, guides, built);

    const film = blank();
    const stats = drawsSurfaces(frame) ? method.draw(frame, band, film, built) : {};
    if (drawsStrokes(frame)) paint(mark(frame, band, guides), film);
    addBackground(frame, band, film);
    const linear = new Float32Array(film);
    const rgba = display(frame, band, linear);
    return transfer({ linear, rgba, stats }, [linear.buffer, rgba.buffer]);
  }

  display(frame: Frame, band: Band, linear: Float32Array): Uint8ClampedArray {
    return display(frame, band, linear);
  }
}
