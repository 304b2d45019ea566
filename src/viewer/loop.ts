/** What the frame loop drives. Both calls draw the latest state. */
export interface Painter {
  /** Draws quickly. True if the picture is already final. */
  draft(): Promise<boolean>;
  refine(signal: AbortSignal): Promise<void>;
}

export interface LoopListener {
  onBusy(busy: boolean): void;
  onError(error: unknown): void;
}

const REST_MS = 150;

/** Keeps one frame in flight: drafts while changes come, refines when they stop, then does nothing. */
export class FrameLoop {
  private change = new AbortController();
  private running = false;

  constructor(
    private readonly painter: Painter,
    private readonly listener: LoopListener,
  ) {}

  invalidate(): void {
    this.change.abort();
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    this.listener.onBusy(true);
    while (this.change.signal.aborted) {
      await new Promise(requestAnimationFrame);
      this.change = new AbortController();
      await this.paint(this.change.signal);
    }
    this.running = false;
    this.listener.onBusy(false);
  }

  private async paint(changed: AbortSignal): Promise<void> {
    try {
      // A draft is never aborted, or a steady drag would show nothing.
      if (await this.painter.draft()) return;
      await rest(changed);
      if (!changed.aborted) await this.painter.refine(changed);
    } catch (error) {
      if (!changed.aborted) this.listener.onError(error);
    }
  }
}

function rest(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    setTimeout(resolve, REST_MS);
    signal.addEventListener('abort', () => resolve());
  });
}
