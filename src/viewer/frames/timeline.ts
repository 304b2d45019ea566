import { durationOf } from '../../scene/duration.ts';
import type { Scene } from '../../scene/scene.ts';
import { DEFAULT_SECONDS, isMoving } from '../../sequence.ts';
import { byId } from '../dom.ts';
import type { Store } from '../store.ts';

/** Plays and scrubs the scene's `time`. It shows only if something moves. */
export class Timeline {
  private readonly bar = byId('timeline', HTMLElement);
  private readonly button = byId('play', HTMLButtonElement);
  private readonly slider = byId('scrub', HTMLInputElement);
  private readonly clock = byId('clock', HTMLOutputElement);
  private seconds = DEFAULT_SECONDS;
  private measured?: Scene;
  private request: number | null = null;

  constructor(private readonly scene: Store<Scene>) {
    this.button.addEventListener('click', () => (this.request === null ? this.play() : this.pause()));
    this.slider.addEventListener('input', () => {
      this.pause();
      this.seek(this.slider.valueAsNumber);
    });
    scene.subscribe(() => this.show());
  }

  pause(): void {
    if (this.request !== null) cancelAnimationFrame(this.request);
    this.request = null;
    this.button.textContent = 'Play';
  }

  /** It keeps to the clock, so a slow device drops frames. */
  private play(): void {
    const start = performance.now() - 1000 * this.time;
    const tick = (): void => {
      this.request = requestAnimationFrame(tick);
      this.seek(((performance.now() - start) / 1000) % this.seconds);
    };
    this.button.textContent = 'Pause';
    tick();
  }

  private get time(): number {
    return this.scene.value.render?.time ?? 0;
  }

  private seek(time: number): void {
    const { value } = this.scene;
    this.scene.set({ ...value, render: { ...value.render, time } });
  }

  private measure(scene: Scene): void {
    if (
      scene.objects === this.measured?.objects &&
      scene.animation === this.measured?.animation &&
      scene.materials === this.measured?.materials
    )
      return;
    this.measured = scene;
    this.seconds = durationOf(scene) || DEFAULT_SECONDS;
    this.slider.max = String(this.seconds);
    this.bar.hidden = !isMoving(scene);
    if (this.bar.hidden) this.pause();
  }

  private show(): void {
    this.measure(this.scene.value);
    this.slider.valueAsNumber = this.time;
    this.clock.value = `${this.time.toFixed(2)} / ${this.seconds.toFixed(2)} s`;
  }
}
