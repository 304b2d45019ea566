import type { Vec2 } from '../../../geometry/vec3.ts';
import type { Exhibit } from '../exhibit.ts';
import { paint, part } from './parts.ts';

export const MODES = { wipe: 'Wipe', beside: 'Side by side', flicker: 'Flicker', heat: 'Heat map' };
export type Mode = keyof typeof MODES;

export const WIPE_STEPS: Record<string, number> = { ArrowLeft: -0.02, ArrowRight: 0.02, Home: -1, End: 1 };

/** Side A, side B and the heat map. The style sheet arranges them for each mode. */
export class Panes {
  private readonly panes = ['a', 'b', 'heat'].map((layer) => {
    const [canvas, name] = [part('canvas', ''), part('span', 'compare-name')];
    return {
      canvas,
      name,
      element: part('div', `compare-pane compare-${layer}`, canvas, name, part('i', 'compare-mark')),
    };
  });
  private readonly handle = part('div', 'compare-handle');
  readonly element = part('div', 'compare-panes', ...this.panes.map(({ element }) => element), this.handle);
  private size: Vec2 = [1, 1];
  private wipe = 0.5;

  constructor() {
    const { handle } = this;
    Object.assign(handle, { role: 'slider', ariaLabel: 'Wipe position', tabIndex: 0 });
    handle.dataset.ownPointer = '';
    handle.onpointerdown = ({ pointerId }) => handle.setPointerCapture(pointerId);
    handle.onpointermove = ({ pointerId, clientX }) => {
      const { left, width } = this.element.getBoundingClientRect();
      if (handle.hasPointerCapture(pointerId)) this.wipeTo((clientX - left) / width);
    };
    handle.onkeydown = (event) => {
      if (!WIPE_STEPS[event.key]) return;
      event.preventDefault();
      event.stopPropagation();
      this.wipeTo(this.wipe + WIPE_STEPS[event.key]);
    };
    this.wipeTo(this.wipe);
    new ResizeObserver(() => this.chooseFilter()).observe(this.panes[0].element);
  }

  show({ size, layers, names }: Exhibit): void {
    this.size = size;
    this.element.style.setProperty('--columns', String(size[0]));
    this.element.style.setProperty('--rows', String(size[1]));
    for (const [i, { canvas, name }] of this.panes.entries()) {
      paint(canvas, layers[i], ...size);
      name.textContent = names[i] ?? 'Red is slight, white is large';
    }
    this.chooseFilter();
  }

  /** The pixel under a pointer, in whichever pane it is over. */
  pixelAt({ target, clientX, clientY }: MouseEvent): Vec2 | undefined {
    if (!(target instanceof HTMLCanvasElement)) return undefined;
    const { left, top, width, height } = target.getBoundingClientRect();
    const index = (share: number, count: number): number => Math.min(Math.max(Math.floor(share * count), 0), count - 1);
    return [index((clientX - left) / width, this.size[0]), index((clientY - top) / height, this.size[1])];
  }

  mark(pixel?: Vec2): void {
    this.element.classList.toggle('compare-marked', pixel !== undefined);
    if (!pixel) return;
    this.element.style.setProperty('--x', `${(100 * (pixel[0] + 0.5)) / this.size[0]}%`);
    this.element.style.setProperty('--y', `${(100 * (pixel[1] + 0.5)) / this.size[1]}%`);
  }

  private wipeTo(share: number): void {
    this.wipe = Math.min(Math.max(share, 0), 1);
    this.element.style.setProperty('--wipe', `${100 * this.wipe}%`);
    this.handle.ariaValueNow = String(Math.round(100 * this.wipe));
  }

  /** Enlarged pixels stay square; a reduced picture is smoothed, or it would gain edges of its own. */
  private chooseFilter(): void {
    const isEnlarged = this.panes[0].element.clientWidth * devicePixelRatio >= 1.5 * this.size[0];
    this.element.style.imageRendering = isEnlarged ? 'pixelated' : 'auto';
  }
}
