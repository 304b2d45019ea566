import {
  addStats,
  type Backend,
  type Band,
  bandsOf,
  type Canvas,
  type Control,
  type Drawn,
  type Stats,
} from '../backend.ts';
import type { Film, Image } from '../image/image.ts';
import { adapterName } from '../platform.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { Settings } from '../scene/schema/settings.ts';
import { prepareDisplay, strideOf } from './display/display.ts';
import { Screen } from './display/screen.ts';
import { Gpu, type GpuOptions } from './gpu.ts';
import type { GpuMethod } from './method.ts';
import { Profiler } from './profiler.ts';
import { SceneBuffers } from './scene.ts';

const METHODS: Record<Settings['method'], (gpu: Gpu) => Promise<GpuMethod>> = {
  raster: async (gpu) => new (await import('./raster/raster.ts')).Rasteriser(gpu),
  trace: async (gpu) => new (await import('./trace/trace.ts')).Tracer(gpu),
};

/** A 1920 x 1080 picture is one band, and a band's buffers fit the baseline limits. */
const BAND_PIXELS = 2 ** 21;
const FILM_PIXEL_BYTES = 16;

export class GpuBackend implements Backend {
  readonly device = 'gpu';
  private readonly scene: SceneBuffers;
  private readonly screen: Screen;
  private readonly methods = new Map<string, GpuMethod>();

  private constructor(
    readonly gpu: Gpu,
    readonly adapter: string,
  ) {
    this.scene = new SceneBuffers(gpu);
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
        this.scene.setView(frame, band);
        this.gpu.resources.upload('film', linear.subarray(4 * width * band.top, 4 * width * (band.top + band.height)));
        display(band);
        await this.readBytes(width, band, rgba);
      }
      return rgba;
    });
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
    const { gpu, screen } = this;
    const { size } = frame.settings;
    const start = performance.now();
    this.scene.update(frame);
    const method = await this.methodFor(frame);
    const [, display] = await Promise.all([
      method.prepare(frame, control),
      prepareDisplay(gpu, frame, image ? 'image' : 'canvas'),
    ]);
    const drawn: Drawn = { ms: { prepare: performance.now() - start, frame: 0 }, stats: {} };

    for (const band of this.bandsOf(frame)) {
      const onProgress = (done: number): void => control.onProgress?.((band.top + done * band.height) / size[1]);
      const filmBytes = FILM_PIXEL_BYTES * size[0] * band.height;
      gpu.resources.reserve('film', filmBytes);
      let stats: Stats | null = null;
      while (!stats) {
        control.signal?.throwIfAborted();
        const submitted = performance.now();
        this.scene.setView(frame, band);
        gpu.submit((commands) => commands.clear('film', filmBytes));
        await method.draw(frame, band, { ...control, onProgress });
        display(band);
        // The canvas does not wait to hear of an overflow: if there was one, the picture is replaced.
        if (canvas) screen.add(size, band);
        if (canvas && band.top + band.height === size[1]) screen.show(canvas);
        await gpu.idle();
        drawn.ms.frame += performance.now() - submitted;
        stats = await method.finish(control);
      }
      addStats(drawn.stats, stats);
      if (image) {
        image.linear.set(new Float32Array(await gpu.read('film', filmBytes)), 4 * size[0] * band.top);
        await this.readBytes(size[0], band, image.rgba);
      }
      onProgress(1);
    }
    return drawn;
  }

  private async methodFor({ settings }: Frame): Promise<GpuMethod> {
    const method = this.methods.get(settings.method) ?? (await METHODS[settings.method](this.gpu));
    this.methods.set(settings.method, method);
    return method;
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
