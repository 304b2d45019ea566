import { addStats, type Backend, type Band, bandsOf, type Canvas, type Control, type Drawn } from '../backend.ts';
import type { Film, Image } from '../image/image.ts';
import { adapterName } from '../platform.ts';
import { drawsStrokes, drawsSurfaces, guideFrame } from '../prepare/plan.ts';
import type { Frame } from '../prepare/prepared.ts';
import { prepareDisplay, strideOf } from './display/display.ts';
import { Screen } from './display/screen.ts';
import { Gpu, type GpuOptions } from './gpu.ts';
import { Profiler } from './profiler.ts';
import { filmBytes, Runner } from './runner.ts';
import { StrokePainter } from './strokes/strokes.ts';

/** A 1920 x 1080 picture is one band, and a band's buffers fit the baseline limits. */
const BAND_PIXELS = 2 ** 21;

export class GpuBackend implements Backend {
  readonly device = 'gpu';
  private readonly runner: Runner;
  private readonly strokes: StrokePainter;
  private readonly screen: Screen;

  private constructor(
    readonly gpu: Gpu,
    readonly adapter: string,
  ) {
    this.runner = new Runner(gpu);
    this.strokes = new StrokePainter(gpu);
    this.screen = new Screen(gpu);
  }

  static async create(adapter: GPUAdapter, shaders: Record<string, string>, options?: GpuOptions): Promise<GpuBackend> {
    return new GpuBackend(await Gpu.open(adapter, shaders, options), adapterName(adapter.info));
  }

  async render(frame: Frame, control: Control, canvas?: Canvas): Promise<Drawn & { image: Image }> {
    const [width, height] = frame.settings.size;
    const image = {
      width,
      height,
      linear: new Float32Array(4 * width * height),
      rgba: new Uint8ClampedArray(4 * width * height),
    };
    return { image, ...(await this.draw(frame, control, canvas, image)) };
  }

  present(frame: Frame, control: Control, canvas: Canvas): Promise<Drawn> {
    return this.draw(frame, control, canvas);
  }

  display({ width, height, linear }: Film, frame: Frame): Promise<Uint8ClampedArray> {
    return this.gpu.checked(async () => {
      const rgba = new Uint8ClampedArray(4 * width * height);
      const display = await prepareDisplay(
        this.gpu,
        { ...frame, lighting: { ...frame.lighting, background: null } },
        'image',
      );
      for (const band of this.bandsOf(frame)) {
        this.runner.scene.setView(frame, band);
        this.gpu.resources.upload('film', linear.subarray(4 * width * band.top, 4 * width * (band.top + band.height)));
        display(band);
        await this.readBytes(width, band, rgba);
      }
      return rgba;
    });
  }

  show(image: Image, canvas: Canvas): void {
    this.screen.fill(image);
    this.screen.show(canvas);
  }

  dispose(): void {
    this.gpu.device.destroy();
  }

  private async draw(frame: Frame, control: Control, canvas?: Canvas, image?: Image): Promise<Drawn> {
    const { gpu } = this;
    const profiler = control.stats && gpu.device.features.has('timestamp-query') ? new Profiler(gpu) : undefined;
    gpu.profiler = profiler;
    try {
      return await gpu.checked(async () => {
        const drawn = await this.drawBands(frame, control, canvas, image);
        if (profiler) drawn.stats.passMs = await profiler.read();
        return drawn;
      });
    } finally {
      gpu.profiler = undefined;
      profiler?.dispose();
    }
  }

  private async drawBands(frame: Frame, control: Control, canvas?: Canvas, image?: Image): Promise<Drawn> {
    const { gpu, screen, runner } = this;
    const { size } = frame.settings;
    const drawn: Drawn = { ms: { prepare: 0, frame: 0 }, stats: {} };
    runner.ms = drawn.ms;
    const guide = guideFrame(frame);
    const steps = await runner.preparing(() => {
      runner.scene.update(frame);
      return Promise.all([
        drawsStrokes(frame) ? this.strokes.prepare(frame) : null,
        prepareDisplay(gpu, frame, image ? 'image' : 'canvas'),
      ]);
    });

    for (const band of this.bandsOf(frame)) {
      const onProgress = (done: number): void => control.onProgress?.((band.top + done * band.height) / size[1]);
      const bytes = filmBytes(frame, band);
      if (guide) {
        const keep = (): void => gpu.submit((commands) => commands.copy('film', 'guides', bytes));
        await runner.run(guide, band, { signal: control.signal, follow: keep });
      }
      // The canvas does not wait to hear of an overflow: if there was one, the picture is replaced.
      const follow = (): void => {
        for (const step of steps) step?.(band);
        if (canvas) screen.add(size, band, band.top);
        if (canvas && band.top + band.height === size[1]) screen.show(canvas);
      };
      if (drawsSurfaces(frame)) {
        addStats(drawn.stats, await runner.run(frame, band, { ...control, onProgress, follow }));
      } else {
        runner.blank(frame, band);
        await runner.drawing(follow);
      }
      if (image) {
        image.linear.set(new Float32Array(await gpu.read('film', bytes)), 4 * size[0] * band.top);
        await this.readBytes(size[0], band, image.rgba);
      }
      onProgress(1);
    }
    return drawn;
  }

  private bandsOf({ settings: { size } }: Frame): Band[] {
    const rows = (this.gpu.options.bandPixels ?? BAND_PIXELS) / strideOf(size[0]);
    return bandsOf(size[1], Math.max(Math.floor(rows / 16), 1) * 16);
  }

  private async readBytes(width: number, band: Band, rgba: Uint8ClampedArray): Promise<void> {
    const rowBytes = 4 * strideOf(width);
    const bytes = await this.gpu.read('bytes', rowBytes * band.height);
    for (let row = 0; row < band.height; row++) {
      rgba.set(new Uint8Array(bytes, row * rowBytes, 4 * width), 4 * width * (band.top + row));
    }
  }
}
