import type { Renderer } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import { settingsSchema } from '../../scene/schema/settings.ts';
import { isMoving, planSequence } from '../../sequence.ts';
import { byId, download } from '../dom.ts';
import { ENDINGS, type Format, record } from './record.ts';

interface Subject {
  readonly name: string;
  readonly scene: Scene;
  readonly renderer: Renderer;
}

/** Asks which frames to save, and shows how that goes. Closing it cancels. */
export class FramesDialog {
  private readonly dialog = byId('movie', HTMLDialogElement);
  private readonly format = byId('movie-format', HTMLSelectElement);
  private readonly fps = byId('movie-fps', HTMLInputElement);
  private readonly range = [byId('movie-first', HTMLInputElement), byId('movie-last', HTMLInputElement)];
  private readonly turntable = byId('movie-turntable', HTMLInputElement);
  private readonly progress = byId('movie-progress', HTMLProgressElement);
  private readonly status = byId('movie-status', HTMLElement);
  private readonly button = byId('movie-save', HTMLButtonElement);
  private subject?: Subject;
  private job?: AbortController;

  constructor() {
    this.fps.addEventListener('change', () => this.offerAllFrames());
    for (const end of this.range) end.addEventListener('input', () => this.summarize());
    this.dialog.addEventListener('close', () => this.job?.abort());
    byId('movie-cancel', HTMLButtonElement).addEventListener('click', () => this.dialog.close());
    byId('movie-form', HTMLFormElement).addEventListener('submit', (event) => {
      event.preventDefault();
      if (this.subject) void this.save(this.subject);
    });
  }

  open(subject: Subject): void {
    this.subject = subject;
    this.turntable.checked = !isMoving(subject.scene);
    this.offerAllFrames();
    this.dialog.showModal();
  }

  private offerAllFrames(): void {
    if (!this.subject || !this.fps.checkValidity()) return;
    const { first, count } = planSequence(this.subject.scene, { fps: this.fps.valueAsNumber });
    this.range[0].valueAsNumber = first;
    this.range[1].valueAsNumber = first + count - 1;
    this.summarize();
  }

  private summarize(): void {
    const { size, resize } = this.subject?.scene.render ?? {};
    const shape = (resize ?? settingsSchema.shape.size.parse(size)).join(' × ');
    const count = this.range[1].valueAsNumber - this.range[0].valueAsNumber + 1;
    const seconds = (count / this.fps.valueAsNumber).toFixed(1);
    this.report(0, count > 0 ? `${count} ${count > 1 ? 'frames' : 'frame'} of ${shape}, ${seconds} s` : '');
  }

  private async save({ name, scene, renderer }: Subject): Promise<void> {
    this.job = new AbortController();
    const { signal } = this.job;
    const format = this.format.value as Format;
    const frames = [this.range[0].valueAsNumber, this.range[1].valueAsNumber] as const;
    const start = performance.now();
    const secondsLeft = (done: number): number => Math.ceil(((performance.now() - start) / 1000) * (1 / done - 1));
    this.button.disabled = true;
    this.report(0, 'Drawing…');
    try {
      const file = await record({
        format,
        signal,
        sequence: planSequence(scene, { frames, fps: this.fps.valueAsNumber, turntable: this.turntable.checked }),
        draw: (options) => renderer.attach(null).render(scene, options),
        onProgress: (done) => this.report(done, done > 0 ? `${secondsLeft(done)} s left` : 'Drawing…'),
      });
      download(name + ENDINGS[format], file);
      this.dialog.close();
    } catch (error) {
      if (!signal.aborted) this.report(0, (error as Error).message);
      this.job.abort();
    } finally {
      this.button.disabled = false;
    }
  }

  private report(done: number, words: string): void {
    this.progress.value = done;
    this.status.textContent = words;
  }
}
