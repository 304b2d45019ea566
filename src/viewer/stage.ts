import type { Vec2 } from '../geometry/vec3.ts';
import { byId } from './dom.ts';

const VIEWS = ['gpu', 'cpu', 'compare'] as const;
export type View = (typeof VIEWS)[number];

/** The largest canvas texture that every adapter allows. */
const LARGEST_SIDE = 4096;

/** The picture's place on the page. A canvas keeps its first kind of context, so each view has its own. */
export class Stage {
  readonly element = byId('stage', HTMLElement);
  /** Holds the canvases, and whatever is drawn over them. */
  readonly picture = byId('picture', HTMLElement);
  /** The picture's pixels, at rest. */
  size: Vec2 = [1, 1];
  private readonly listeners: (() => void)[] = [];
  private readonly tasks = new Set<string>();

  canvas(view: 'gpu' | 'cpu'): HTMLCanvasElement {
    return byId(view, HTMLCanvasElement);
  }

  /** The largest size of this shape that fits, in the screen's own pixels. */
  fit(shape: Vec2): Vec2 {
    const scale = Math.min(this.scaleOf(shape), LARGEST_SIDE / Math.max(...shape));
    return [Math.max(1, Math.round(shape[0] * scale)), Math.max(1, Math.round(shape[1] * scale))];
  }

  /** Shows a view's canvas at the size that `fit` gave, whatever its resolution. */
  show(shown: View, size: Vec2): void {
    const scale = Math.max(...size) < LARGEST_SIDE ? 1 : this.scaleOf(size);
    // A browser that places the canvas between pixels must not blend a final picture's.
    const isFinal = shown === 'compare' || this.canvas(shown).width === size[0];
    this.place(shown, size, scale, scale === 1 && isFinal ? 'pixelated' : 'auto');
  }

  /** Shows each pixel as the largest whole square that fits. */
  showEnlarged(shown: View, size: Vec2): void {
    const scale = this.scaleOf(size);
    if (scale >= 1) this.place(shown, size, Math.floor(scale), 'pixelated');
    else this.place(shown, size, scale, 'auto');
  }

  /** Where a pointer is, in shares of the picture's width and height. Undefined if it is beside the picture. */
  pointOf({ clientX, clientY }: MouseEvent): Vec2 | undefined {
    // A comparison may show two pictures side by side.
    const picture = document.elementFromPoint(clientX, clientY)?.closest('.compare-pane') ?? this.picture;
    const { left, top, width, height } = picture.getBoundingClientRect();
    const point: Vec2 = [(clientX - left) / width, (clientY - top) / height];
    return point.every((share) => share >= 0 && share < 1) ? point : undefined;
  }

  /** The stage is busy for as long as any task is. */
  setBusy(task: string, busy: boolean): void {
    this.tasks[busy ? 'add' : 'delete'](task);
    this.element.ariaBusy = String(this.tasks.size > 0);
  }

  onDrawn(listener: () => void): void {
    this.listeners.push(listener);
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

  /** The corner lies on a whole pixel of the screen, or the browser would blur the picture. */
  private place(shown: View, size: Vec2, scale: number, imageRendering: string): void {
    const room = this.element.getBoundingClientRect();
    const [width, height] = size.map((side) => Math.round(side * scale) / devicePixelRatio);
    const snapped = (position: number): number => Math.round(position * devicePixelRatio) / devicePixelRatio;
    Object.assign(this.picture.style, {
      left: `${snapped(room.left + (room.width - width) / 2) - room.left}px`,
      top: `${snapped(room.top + (room.height - height) / 2) - room.top}px`,
      width: `${width}px`,
      height: `${height}px`,
    });
    for (const view of VIEWS) byId(view, HTMLElement).hidden = view !== shown;
    byId(shown, HTMLElement).style.imageRendering = imageRendering;
    this.size = size;
    for (const listener of this.listeners) listener();
  }

  /** In pixels of the screen for each one of the shape. */
  private scaleOf(shape: Vec2): number {
    const { width, height } = this.element.getBoundingClientRect();
    return Math.min(...[width, height].map((side, axis) => Math.floor(side * devicePixelRatio) / shape[axis]));
  }
}
