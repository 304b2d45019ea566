import { transfer } from 'comlink';
import type { Band } from '../backend.ts';
import { type Bvh, buildBvh } from '../geometry/bvh.ts';
import type { Strip } from '../prepare/denoise.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { Volley } from '../prepare/transport.ts';
import { type DrawnBand, drawBand, type Job } from './band.ts';
import { denoise } from './denoise/denoise.ts';
import { encode } from './display/encode.ts';
import { Methods } from './method.ts';
import { applyPatch, type Patch } from './patch.ts';
import type { WithSources } from './path/path.ts';

/** What each thread serves. */
export class BandWorker {
  private readonly methods = new Methods();
  private job: unknown;

  async load(patch: Patch): Promise<void> {
    this.job = applyPatch(this.job, patch);
    await this.methods.for((this.job as Job).frame);
  }

  async draw(band: Band): Promise<DrawnBand> {
    const job = this.job as Job;
    const drawn = drawBand(job, band, await this.methods.for(job.frame));
    return transfer(drawn, [drawn.linear.buffer, drawn.rgba.buffer]);
  }

  async transport(volley: Volley): Promise<Float64Array> {
    const { frame, built, points = new Uint32Array() } = this.job as Job;
    const sums = (await import('./radiosity/transport.ts')).transport(frame, built as WithSources, points, volley);
    return transfer(sums, [sums.buffer]);
  }

  buildBvh(boxes: Float32Array, leafSize: number, rootDepth: number): Bvh {
    const bvh = buildBvh(boxes, leafSize, rootDepth);
    return transfer(bvh, [bvh.words.buffer]);
  }

  denoise(strip: Strip): Float32Array {
    return denoise(strip);
  }

  display(frame: Frame, band: Band, linear: Float32Array): Uint8ClampedArray {
    return encode(frame, band, linear);
  }
}
