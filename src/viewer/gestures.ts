import type { Vec2 } from '../geometry/vec3.ts';
import { type Move, orbit, pan, zoom } from './orbit.ts';

const ZOOM_PER_PIXEL = 0.0012;
/** By a wheel event's `deltaMode`: pixels, lines, pages. */
const PIXELS_PER_STEP = [1, 32, 400];
/** A trackpad's pinch comes as small wheel steps with the Control key. */
const PINCH_GAIN = 6;

const gap = (a: Vec2, b: Vec2): number => Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1]));

/** Turns mouse, pen and touch input on an element into camera moves. */
export function watchGestures(element: HTMLElement, pictureHeight: () => number, apply: (move: Move) => void): void {
  const pointers = new Map<number, Vec2>();

  element.addEventListener('pointerdown', (event) => {
    if (event.target instanceof HTMLParagraphElement) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
  });

  element.addEventListener('pointermove', (event) => {
    const from = pointers.get(event.pointerId);
    const to: Vec2 = [event.clientX, event.clientY];
    if (!from || (from[0] === to[0] && from[1] === to[1])) return;
    pointers.set(event.pointerId, to);

    // The midpoint of several fingers moves by a share of one finger's step.
    const unit = pictureHeight() * pointers.size;
    const drag: Vec2 = [(to[0] - from[0]) / unit, (to[1] - from[1]) / unit];
    const other = [...pointers.values()].find((point) => point !== to);
    if (other) apply((pose) => zoom(gap(from, other) / gap(to, other))(pan(drag)(pose)));
    else if (event.buttons > 1 || event.shiftKey || event.ctrlKey || event.metaKey) apply(pan(drag));
    else apply(orbit(drag));
  });

  for (const type of ['pointerup', 'pointercancel'] as const) {
    element.addEventListener(type, (event) => pointers.delete(event.pointerId));
  }
  element.addEventListener('contextmenu', (event) => event.preventDefault());
  element.addEventListener(
    'wheel',
    (event) => {
      if (event.target instanceof HTMLParagraphElement) return;
      event.preventDefault();
      const pixels = event.deltaY * PIXELS_PER_STEP[event.deltaMode] * (event.ctrlKey ? PINCH_GAIN : 1);
      apply(zoom(Math.exp(Math.tanh(pixels * ZOOM_PER_PIXEL))));
    },
    { passive: false },
  );
}
