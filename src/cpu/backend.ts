import { addStats, type Backend, type Band, type Canvas, type Control, type Drawn, type Stats } from '../backend.ts';
import { DeviceError } from '../errors.ts';
import { clamp, type Vec2 } from '../geometry/vec3.ts';
import { blankImage, cutRows, type Film, type Image } from '../image/image.ts';
import type { WorkerSource } from '../platform.ts';
import { bandsWithin } from '../prepare/bands.ts';
import { DENOISE_APRON, denoiseBands, type Guides, keepStrip, stripOf } from '../prepare/denoise.ts';
import { allRows, apronOf, rowsToDraw } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { Reading } from '../prepare/probe.ts';
import { type PatchPoints, sidesOf, type Volley } from '../prepare/transport.ts';
import { Methods } from './method.ts';
import { Pool, shareOut } from './pool.ts';

/** Enough bands to keep the cores level, each worth a message and soon over. They do not depend on the machine. */
const BANDS = 32;
const BAND_SAMPLES = { least: 2 ** 10, most: 2 ** 18 };

export class CpuBackend implements Backend {
  readonly device = 'cpu';
  readonly adapter: string;
  private readonly pool: Pool;
  private readonly methods = new Methods();

  constructor(workers: WorkerSource) {
    this.adapter = `CPU twin, ${workers.cores} ${workers.cores === 1 ? 'thread' : 'threads'}`;
    this.pool = new Pool(workers);
  }

  async render(frame: Frame, control: Control, canvas?: Canvas): Promise<Drawn & { image: Image }> {
    const drawn = await this.renderRows(frame, allRows(frame), control);
    if (canvas) show(drawn.image, canvas);
    return drawn;
  }

  async renderRows(frame: Frame, rows: Band, control: Control): Promise<Drawn & { image: Image }> {
    const { signal, onProgress } = control;
    signal?.throwIfAborted();
    const start = performance.now();
    const span = rowsToDraw(frame, rows, bandHeight(frame));
    const bands = bandsWithin(span, bandHeight(frame));
    const threads = this.pool.threadsFor(bands.length);
    const method = await this.methods.for(frame);
    const [built, ...builtMoments] = await Promise.all(
      [frame, ...(frame.moments ?? [])].map((each) => method.prepare(each, control)),
    );
    const job = { frame, built, builtMoments, threads: threads.length };
    await unlessAborted(Promise.all(threads.map((thread) => thread.load(job))), signal);
    const prepared = performance.now();

    const [width] = frame.settings.size;
    const image = blankImage(width, span.height);
    const stats: Stats = {};
    let rowsDone = 0;
    await shareOut(threads, bands, async (thread, band) => {
      signal?.throwIfAborted();
      const drawing = thread.call((worker) => worker.draw(band));
      const drawn = await unlessAborted(drawing, signal);
      image.linear.set(drawn.linear, 4 * width * (band.top - span.top));
      image.rgba.set(drawn.rgba, 4 * width * (band.top - span.top));
      addStats(stats, drawn.stats);
      rowsDone += band.height;
      onProgress?.(rowsDone / span.height);
    });
    const ms = { prepare: prepared - start, frame: performance.now() - prepared };
    return { image: cutRows(image, rows.top - span.top, rows.height), stats, ms };
  }

  async present(frame: Frame, control: Control, canvas: Canvas): Promise<Drawn> {
    const { ms, stats } = await this.render(frame, control, canvas);
    return { ms, stats };
  }

  async probe(frame: Frame, pixel: Vec2, control: Control): Promise<Reading> {
    return (await import('./probe.ts')).readPixel(frame, pixel, await this.methods.for(frame), control);
  }

  async transport(frame: Frame, points: PatchPoints, volley: Volley): Promise<Float64Array> {
    const threads = this.pool.threadsFor(volley.shots.length);
    const built = await (await this.methods.for(frame)).prepare(frame, {});
    const sums = new Float64Array(3 * sidesOf(points));
    // A side's shots stay together, so its sum does not depend on the number of threads.
    const shares = threads.map(async (thread, index) => {
      await thread.load({ frame, built, builtMoments: [], threads: threads.length, points });
      const shots = volley.shots.filter(({ side }) => (side >> 1) % threads.length === index);
      const share = await thread.call((worker) => worker.transport({ ...volley, shots }));
      for (let i = 0; i < sums.length; i++) sums[i] += share[i];
    });
    await Promise.all(shares);
    return sums;
  }

  async display({ width, height, linear }: Film, frame: Frame, top = 0): Promise<Uint8ClampedArray> {
    const bare: Frame = {
      ...frame,
      meshes: [],
      materials: [],
      textures: [],
      instances: [],
      strokes: { meshes: [], instances: [] },
      panorama: null,
      moments: undefined,
      solution: undefined,
    };
    const rgba = new Uint8ClampedArray(linear.length);
    const bands = bandsWithin({ top, height }, bandHeight(frame));
    await shareOut(this.pool.threadsFor(bands.length), bands, async (thread, band) => {
      const start = 4 * width * (band.top - top);
      const rows = linear.slice(start, start + 4 * width * band.height);
      rgba.set(await thread.call((worker) => worker.display(bare, band, rows)), start);
    });
    return rgba;
  }

  async denoise(film: Film, guides: Guides, signal?: AbortSignal): Promise<Film> {
    const clean = { width: film.width, height: film.height, linear: new Float32Array(film.linear.length) };
    const bands = denoiseBands(film, 4 * DENOISE_APRON);
    await shareOut(this.pool.threadsFor(bands.length), bands, async (thread, band) => {
      signal?.throwIfAborted();
      const filtering = thread.call((worker) => worker.denoise(stripOf(film, guides, band)));
      keepStrip(clean, band, await unlessAborted(filtering, signal));
    });
    return clean;
  }

  readonly bandHeight = bandHeight;
  readonly show = show;

  dispose(): void {
    this.pool.dispose();
  }
}

function bandHeight(frame: Frame): number {
  const { size, samples } = frame.settings;
  const perRow = size[0] * samples;
  const rows = clamp(size[1] / BANDS, BAND_SAMPLES.least / perRow, BAND_SAMPLES.most / perRow);
  // Aprons are drawn twice, so they may not be most of a band.
  return Math.max(Math.ceil(rows), 8 * apronOf(frame));
}

/** Rejects as soon as the signal does. The worker finishes its band unheard. */
function unlessAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

function show({ width, height, rgba }: Image, canvas: Canvas): void {
  const context = canvas.getContext('2d') as CanvasImageData | null;
  if (!context) throw new DeviceError('the canvas already has a context that is not 2D');
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pixels = context.createImageData(width, height);
  pixels.data.set(rgba);
  context.putImageData(pixels, 0, 0);
}
