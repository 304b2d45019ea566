import { platform } from '#platform';
import { createBackend, createRenderer, type Renderer, rendererOn } from '../renderer.ts';

/** A device that is lost this often within a minute is given up, or the page would crash it for ever. */
const MOST_LOSSES = 3;
const MINUTE_MS = 60_000;

/** The page's two renderers. A lost device is replaced. */
export class Renderers {
  /** Absent without WebGPU. */
  gpu?: Renderer;
  /** Why there is no GPU. */
  absence = '';
  private losses: number[] = [];
  private readonly listeners: (() => void)[] = [];

  private constructor(readonly cpu: Renderer) {}

  static async start(): Promise<Renderers> {
    const renderers = new Renderers(await createRenderer({ device: 'cpu' }));
    await renderers.findGpu();
    return renderers;
  }

  onReplaced(listener: () => void): void {
    this.listeners.push(listener);
  }

  private async findGpu(): Promise<void> {
    try {
      const backend = await createBackend('gpu');
      this.gpu = rendererOn(backend);
      void backend.lost?.then(() => this.replaceGpu());
    } catch {
      this.giveUp(`WebGPU is not available here, so the CPU twin draws. ${platform.adapterAdvice}`);
    }
  }

  private async replaceGpu(): Promise<void> {
    const now = performance.now();
    this.losses = [...this.losses.filter((time) => now - time < MINUTE_MS), now];
    if (this.losses.length < MOST_LOSSES) await this.findGpu();
    else this.giveUp('The GPU keeps stopping, so the CPU twin draws. Reload the page to try it again.');
    for (const listener of this.listeners) listener();
  }

  private giveUp(reason: string): void {
    this.gpu = undefined;
    this.absence = reason;
  }
}
