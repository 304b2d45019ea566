import { addStats, type Backend, type Band, type Canvas, type Control, type Drawn, type Stats } from '../backend.ts';
import type { Vec2 } from '../geometry/vec3.ts';
import { blankImage, cutRows, type Film, type Image } from '../image/image.ts';
import { adapterName } from '../platform.ts';
import { bandsWithin, withApron } from '../prepare/bands.ts';
import { denoiseBands, type Guides, keepStrip, stripOf } from '../prepare/denoise.ts';
import { roundsOf } from '../prepare/exposure.ts';
import { allRows, apronOf, drawsStrokes, drawsSurfaces, guideFrame, rowsToDraw } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';
import { type Reading, rgbaAt } from '../prepare/probe.ts';
import type { PatchPoints, Volley } from '../prepare/transport.ts';
import { denoise } from './denoise/denoise.ts';
import { mayGoStraight, prepareDisplay, strideOf } from './display/display.ts';
import { Screen } from './display/screen.ts';
import { prepareDefocus, prepareHighlight, prepareOutline } from './effects/effects.ts';
import { type Exposing, expose } from './exposure/exposure.ts';
import { Gpu, type GpuOptions } from './gpu.ts';
import { Profiler } from './profiler.ts';
import { filmBytes, Runner } from './runner.ts';
import { StrokePainter } from './strokes/strokes.ts';

/** A 1920 x 1080 picture is one band, and a band's buffers fit the baseline limits. */
const BAND_PIXELS = 2 ** 21;
/** Bands start on the rasteriser's tiles. */
const BAND_STEP = 16;

export class GpuBackend implements Backend {
  readonly device = 'gpu';
  readonly lost: Promise<unknown>;
  private readonly runner: Runner;
  private readonly strokes: StrokePainter;
  private readonly screen: Screen;

  private constructor(
    readonly gpu: Gpu,
    readonly adapter: string,
  ) {
    this.lost = gpu.device.lost;
    this.runner = new Runner(gpu);
    this.strokes = new StrokePainter(gpu);
    this.screen = new Screen(gpu);
  }

  static async create(adapter: GPUAdapter, shaders: Record<string, string>, options?: GpuOptions): Promise<GpuBackend> {
    return new GpuBackend(await Gpu.open(adapter, shaders, options), adapterName(adapter.info));
  }

  render(frame: Frame, control: Control, canvas?: Canvas): Promise<Drawn & { image: Image }> {
    return this.renderRows(frame, allRows(frame), control, canvas);
  }

  async renderRows(frame: Frame, rows: Band, control: Control, canvas?: Canvas): Promise<Drawn & { image: Image }> {
    const span = rowsToDraw(frame, rows, this.bandHeight(frame), BAND_STEP);
    const image = blankImage(frame.settings.size[0], span.height);
    const drawn = await this.draw(frame, span, control, canvas, image);
    return { image: cutRows(image, rows.top - span.top, rows.height), ...drawn };
  }

  bandHeight({ settings: { size } }: Frame): number {
    const rows = (this.gpu.options.bandPixels ?? BAND_PIXELS) / strideOf(size[0]);
    return Math.max(Math.floor(rows / BAND_STEP), 1) * BAND_STEP;
  }

  present(frame: Frame, control: Control, canvas: Canvas): Promise<Drawn> {
    return this.draw(frame, allRows(frame), control, canvas);
  }

  async probe(frame: Frame, [x, y]: Vec2, { signal }: Control): Promise<Reading> {
    const { rowsTo, takeNotes } = await import('./probe.ts');
    const [width] = frame.settings.size;
    const rows = rowsTo(y, frame, BAND_STEP);
    const strip = blankImage(width, rows.height);
    await this.draw(frame, rows, { signal }, undefined, strip);
    const notes = await this.gpu.checked(() => takeNotes(this.gpu, this.runner, frame, rows, [x, y], { signal }));
    const at = width * (y - rows.top) + x;
    return { ...notes, linear: rgbaAt(strip.linear, at), rgba: rgbaAt(strip.rgba, at), rays: [] };
  }

  transport(frame: Frame, points: PatchPoints, volley: Volley): Promise<Float64Array> {
    return this.gpu.checked(async () => {
      this.runner.scene.update(frame);
      this.runner.scene.setView(frame, { top: 0, height: 1 });
      return (await import('./radiosity/transport.ts')).transport(this.gpu, frame, points, volley);
    });
  }

  display({ width, height, linear }: Film, frame: Frame, top = 0): Promise<Uint8ClampedArray> {
    return this.gpu.checked(async () => {
      const rgba = new Uint8ClampedArray(4 * width * height);
      const display = await prepareDisplay(
        this.gpu,
        { ...frame, lighting: { ...frame.lighting, background: null } },
        'image',
      );
      for (const band of bandsWithin({ top, height }, this.bandHeight(frame))) {
        const start = 4 * width * (band.top - top);
        this.runner.scene.setView(frame, band);
        this.gpu.resources.upload('film', linear.subarray(start, start + 4 * width * band.height));
        display(band);
        await this.readBytes(width, band, rgba.subarray(start));
      }
      return rgba;
    });
  }

  denoise(film: Film, guides: Guides, signal?: AbortSignal): Promise<Film> {
    return this.gpu.checked(async () => {
      const clean = { width: film.width, height: film.height, linear: new Float32Array(film.linear.length) };
      for (const band of denoiseBands(film, Math.ceil((this.gpu.options.bandPixels ?? BAND_PIXELS) / film.width))) {
        signal?.throwIfAborted();
        keepStrip(clean, band, await denoise(this.gpu, stripOf(film, guides, band)));
      }
      return clean;
    });
  }

  show(image: Image, canvas: Canvas): void {
    this.screen.fill(image);
    this.screen.show(canvas);
  }

  dispose(): void {
    this.gpu.device.destroy();
  }

  private async draw(frame: Frame, rows: Band, control: Control, canvas?: Canvas, image?: Image): Promise<Drawn> {
    const { gpu } = this;
    const profiler = control.stats && gpu.device.features.has('timestamp-query') ? new Profiler(gpu) : undefined;
    gpu.profiler = profiler;
    try {
      return await gpu.checked(async () => {
        const drawn = await this.drawBands(frame, rows, control, canvas, image);
        if (profiler) drawn.stats.passMs = await profiler.read();
        return drawn;
      });
    } finally {
      gpu.profiler = undefined;
      profiler?.dispose();
    }
  }

  private async drawBands(frame: Frame, rows: Band, control: Control, canvas?: Canvas, image?: Image): Promise<Drawn> {
    const { gpu, screen, runner } = this;
    const { size } = frame.settings;
    const drawn: Drawn = { ms: { prepare: 0, frame: 0 }, stats: {} };
    runner.ms = drawn.ms;
    const destination = image ? 'image' : mayGoStraight(frame) ? 'straight' : 'canvas';
    const steps = await runner.preparing(() => {
      runner.scene.update(frame);
      return Promise.all([
        drawsStrokes(frame) ? this.strokes.prepare(frame) : null,
        prepareDefocus(gpu, frame),
        prepareOutline(gpu, frame),
        prepareDisplay(gpu, frame, destination),
        prepareHighlight(gpu, frame),
      ]);
    });

    for (const kept of bandsWithin(rows, this.bandHeight(frame))) {
      const above = kept.top - rows.top;
      const band = withApron(kept, BAND_STEP * Math.ceil(apronOf(frame) / BAND_STEP), size[1]);
      const onProgress = (done: number): void => control.onProgress?.((above + done * kept.height) / rows.height);
      const develop = (): void => {
        for (const step of steps) step?.(band);
      };
      const present = (): void => {
        // The canvas does not wait to hear of an overflow: if there was one, the picture is replaced.
        if (canvas) screen.add(size, kept, band.top);
        if (canvas && kept.top + kept.height === size[1]) screen.show(canvas);
      };
      const previews = canvas !== undefined && frame.settings.method === 'path';
      const follow = (): void => {
        develop();
        present();
      };
      const drawing =
        destination === 'straight'
          ? runner.run(frame, band, { ...control, onProgress, straight: true, lead: develop, follow: present })
          : this.drawBand(frame, band, { ...control, onProgress, follow, previews });
      addStats(drawn.stats, await drawing);
      if (image) {
        const film = await gpu.read('film', filmBytes(frame, kept), 16 * size[0] * (kept.top - band.top));
        image.linear.set(new Float32Array(film), 4 * size[0] * above);
        await this.readBytes(size[0], band, image.rgba.subarray(4 * size[0] * above));
      }
      onProgress(1);
    }
    return drawn;
  }

  /** Fills the guides and the film, and then calls `follow`. */
  private async drawBand(frame: Frame, band: Band, { follow, previews, ...control }: Exposing): Promise<Stats> {
    const { gpu, runner } = this;
    const guide = guideFrame(frame);
    if (guide) {
      const keep = (): void => gpu.submit((commands) => commands.copy('film', 'guides', filmBytes(frame, band)));
      await runner.run(guide, band, { signal: control.signal, follow: keep });
    }
    const rounds = drawsSurfaces(frame) ? roundsOf(frame) : [];
    if (!rounds) return runner.run(frame, band, { ...control, follow });
    runner.blank(frame, band);
    if (rounds.length > 0) return expose(gpu, runner, frame, rounds, band, { ...control, follow, previews });
    await runner.drawing(follow);
    return {};
  }

  /** `rgba` starts at the band's first kept row. */
  private async readBytes(width: number, band: Band, rgba: Uint8ClampedArray): Promise<void> {
    const rowBytes = 4 * strideOf(width);
    const kept = band.kept ?? band;
    const bytes = await this.gpu.read('bytes', rowBytes * kept.height, rowBytes * (kept.top - band.top));
    for (let row = 0; row < kept.height; row++) {
      rgba.set(new Uint8Array(bytes, row * rowBytes, 4 * width), 4 * width * row);
    }
  }
}
