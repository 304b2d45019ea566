import type { Drawn } from '../backend.ts';
import { DeviceError } from '../errors.ts';
import { clamp } from '../geometry/vec3.ts';
import type { Renderer, RenderOptions } from '../renderer.ts';
import type { Scene } from '../scene/scene.ts';
import { samplesOf, settingsSchema } from '../scene/schema/settings.ts';
import type { CompareView } from './compare/compare-view.ts';
import type { Painter } from './loop.ts';
import { Pace, type Quality } from './pace.ts';
import type { Readout } from './readout.ts';
import type { Renderers } from './renderers.ts';
import type { Stage, View } from './stage.ts';
import type { Store } from './store.ts';

const SLOW_DRAFT_MS = 300;
const DEFAULTS = settingsSchema.parse({});

/** Draws the current scene, in the current view, on the stage. */
export class ViewPainter implements Painter {
  private readonly paces = new Map<string, Pace>();
  private solving = false;

  constructor(
    private readonly scene: Store<Scene>,
    private readonly view: Store<View>,
    private readonly renderers: Renderers,
    private readonly stage: Stage,
    private readonly readout: Readout,
    private readonly comparison: CompareView,
  ) {}

  /** A comparison is too slow to follow a drag, so its view drafts one picture, on the GPU if there is one. */
  async draft(): Promise<boolean> {
    const view = this.view.value;
    const full = this.fullQuality();
    const device = view === 'cpu' || !this.renderers.gpu ? 'cpu' : 'gpu';
    const pace = this.paceOf(device);
    const quality = pace.draft(full);
    const { ms, unfinished } = await this.draw(device, quality);
    pace.record(quality, ms.frame);
    this.show(device, full);
    return quality === full && view === device && !unfinished;
  }

  async refine(signal: AbortSignal): Promise<void> {
    const view = this.view.value;
    const full = this.fullQuality();
    try {
      this.readout.showProgress(0);
      if (view === 'compare') return await this.drawComparison(full, signal);
      await this.drawToEnd(view, full, signal);
      this.show(view, full);
    } finally {
      this.readout.showProgress();
    }
  }

  private readonly onProgress = (done: number): void => this.readout.showProgress(done);

  /** Radiosity improves from one draft to the next until it is solved. */
  private async drawToEnd(device: 'gpu' | 'cpu', full: Quality, signal: AbortSignal): Promise<void> {
    while (this.solving) await this.draw(device, this.paceOf(device).draft(full), signal);
    await this.draw(device, full, signal);
  }

  private async draw(device: 'gpu' | 'cpu', quality: Quality, signal?: AbortSignal): Promise<Drawn> {
    const renderer = this.renderer(device).attach(this.stage.canvas(device));
    // A draft reports only if it is slow, as when a large tree is built.
    const start = performance.now();
    const onProgress = (done: number): void => {
      if (signal || performance.now() - start > SLOW_DRAFT_MS) this.readout.showProgress(done < 1 ? done : undefined);
    };
    const options = { ...quality, ...this.resizing(quality), signal, onProgress };
    const drawn = await renderer.draw(this.scene.value, options);
    this.solving = drawn.unfinished === true;
    this.readout.showWarnings(drawn.warnings ?? []);
    this.readout.clearDrawingError();
    this.comparison.clear();
    this.readout.showStatus(device.toUpperCase(), renderer.adapter, ...describe(quality), ...describeWork(drawn));
    return drawn;
  }

  /** Each side takes the samples that its own method calls for. */
  private async drawComparison(full: Quality, signal: AbortSignal): Promise<void> {
    const options = { size: full.size, ...this.resizing(full), signal, onProgress: this.onProgress };
    this.show('compare', { ...full, size: await this.comparison.draw(options) });
  }

  private renderer(device: 'gpu' | 'cpu'): Renderer {
    const renderer = this.renderers[device];
    if (!renderer) throw new DeviceError('this view needs WebGPU');
    return renderer;
  }

  private get settings(): typeof DEFAULTS {
    return { ...DEFAULTS, ...this.scene.value.render };
  }

  private fullQuality(): Quality {
    const { size, pixelScale, resize } = this.settings;
    const samples = samplesOf(this.settings);
    const room = this.stage.fit(size);
    if (pixelScale === 1 && !resize) return { size: room, samples };
    // These settings are about the scene's own pixels, so it keeps its size where that fits.
    const within = (axis: number): number => clamp(Math.floor(room[axis] / (resize ? 1 : pixelScale)), 1, size[axis]);
    return { size: [within(0), within(1)], samples };
  }

  /** The page enlarges the pixels itself, and a draft is resampled no larger than it was drawn. */
  private resizing({ size }: Quality): RenderOptions {
    const { resize } = this.settings;
    const share = size[0] / this.fullQuality().size[0];
    return { pixelScale: 1, resize: resize && [Math.ceil(resize[0] * share), Math.ceil(resize[1] * share)] };
  }

  private show(view: View, { size }: Quality): void {
    const { pixelScale, resize } = this.settings;
    if (pixelScale === 1 && !resize) this.stage.show(view, size);
    else this.stage.showEnlarged(view, view === 'compare' ? size : (resize ?? size));
  }

  private paceOf(device: string): Pace {
    const key = `${device} ${this.settings.method}`;
    const pace = this.paces.get(key) ?? new Pace();
    this.paces.set(key, pace);
    return pace;
  }
}

function describe({ size, samples }: Quality): string[] {
  return [size.join(' × '), `${samples} ${samples === 1 ? 'sample' : 'samples'}`];
}

function describeWork({ ms, stats: { patches, residual } }: Drawn): string[] {
  const solved = typeof residual === 'number' ? [`${patches} patches, ${(100 * residual).toFixed(1)}% unshot`] : [];
  return [...solved, `${ms.frame.toFixed(0)} ms`];
}
