import type { Vec2 } from '../geometry/vec3.ts';
import { byId } from './dom.ts';

export const VIEWS = ['gpu', 'cpu', 'difference'] as const;
export type View = (typeof VIEWS)[number];

/** The largest canvas texture that every adapter allows. */
const LARGEST_SIDE = 4096;

/** The picture's place on the page. A canvas keeps its first kind of context, so each view has its own. */
export class Stage {
  readonly element = byId('stage', HTMLElement);
  /** In CSS pixels. */
  pictureHeight = 1;

  canvas(view: View): HTMLCanvasElement {
    return byId(view, HTMLCanvasElement);
  }

  /** The largest size of this shape that fits, in the screen's own pixels. */
  fit(shape: Vec2): Vec2 {
    const scale = Math.min(this.scaleOf(shape) * devicePixelRatio, LARGEST_SIDE / Math.max(...shape));
    return [Math.max(1, Math.round(shape[0] * scale)), Math.max(1, Math.round(shape[1] * scale))];
  }

  /** Shows a view's canvas at the size that `fit` gave, whatever its resolution. */
  show(shown: View, size: Vec2): void {
    const scale = Math.max(...size) < LARGEST_SIDE ? 1 / devicePixelRatio : this.scaleOf(size);
    this.pictureHeight = size[1] * scale;
    this.element.style.setProperty('--picture-width', `${size[0] * scale}px`);
    this.element.style.setProperty('--picture-height', `${this.pictureHeight}px`);
    for (const view of VIEWS) this.canvas(view).hidden = view !== shown;
    this.canvas(shown).style.imageRendering = '';
  }

  /** Shows each pixel as the largest whole square that fits. */
  showEnlarged(shown: View, size: Vec2): void {
    const room = this.fit(size);
    const times = Math.floor(room[0] / size[0]);
    this.show(shown, times > 0 ? [times * size[0], times * size[1]] : room);
    if (times > 0) this.canvas(shown).style.imageRendering = 'pixelated';
  }

  /** Also calls back when the window moves to a screen of another density. */
  onResize(listener: () => void): void {
    new ResizeObserver(listener).observe(this.element);
    const watchDensity = (): void => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onDensity, { once: true });
    };
    const onDensity = (): void => {
      listener();
      watchDensity();
    };
    watchDensity();
  }

  private scaleOf([width, height]: Vec2): number {
    return Math.min(this.element.clientWidth / width, this.element.clientHeight / height);
  }
}
