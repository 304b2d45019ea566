import type { Vec2 } from '../../geometry/vec3.ts';
import { type Move, pan, zoom } from './orbit.ts';

const ZOOM_PER_PIXEL = 0.0012;
/** By a wheel event's `deltaMode`: pixels, lines, pages. */
const PIXELS_PER_STEP = [1, 32, 400];
/** A trackpad's pinch comes as small wheel steps with the Control key. */
const PINCH_GAIN = 6;
/** A press that strays by fewer pixels is a click. */
const SLOP = 4;
/** Phones send no `dblclick`, so two clicks this close in time and place are one. */
export const DOUBLE = { ms: 400, pixels: 24 };

export interface GestureListener {
  /** What a plain drag does. */
  turn(drag: Vec2): Move;
  onMove(move: Move): void;
  onClick(event: MouseEvent): void;
  onDoubleClick(event: MouseEvent): void;
}

const gap = (a: Vec2, b: Vec2): number => Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1]));
const placeOf = (event: MouseEvent): Vec2 => [event.clientX, event.clientY];
const isTaken = ({ target }: Event): boolean => target instanceof Element && !!target.closest('[data-own-pointer]');

/** Turns mouse, pen and touch input on an element into clicks and camera moves, measured against the picture. */
export function watchGestures(element: HTMLElement, picture: HTMLElement, listener: GestureListener): void {
  const pointers = new Map<number, Vec2>();
  let dragging = false;
  let lastClick: PointerEvent | undefined;

  element.addEventListener('pointerdown', (event) => {
    if (isTaken(event)) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    dragging = pointers.size > 1;
  });

  element.addEventListener('pointermove', (event) => {
    const from = pointers.get(event.pointerId);
    const to = placeOf(event);
    if (!from || (from[0] === to[0] && from[1] === to[1]) || (!dragging && gap(from, to) < SLOP)) return;
    dragging = true;
    pointers.set(event.pointerId, to);

    // The midpoint of several fingers moves by a share of one finger's step.
    const unit = Math.max(picture.clientHeight, 1) * pointers.size;
    const drag: Vec2 = [(to[0] - from[0]) / unit, (to[1] - from[1]) / unit];
    const other = [...pointers.values()].find((point) => point !== to);
    if (other) listener.onMove((pose) => zoom(gap(from, other) / gap(to, other))(pan(drag)(pose)));
    else if (event.buttons > 1 || event.shiftKey || event.ctrlKey || event.metaKey) listener.onMove(pan(drag));
    else listener.onMove(listener.turn(drag));
  });

  element.addEventListener('pointerup', (event) => {
    if (!pointers.delete(event.pointerId) || dragging || event.button !== 0) return;
    const isDouble =
      lastClick &&
      event.timeStamp - lastClick.timeStamp < DOUBLE.ms &&
      gap(placeOf(event), placeOf(lastClick)) < DOUBLE.pixels;
    lastClick = isDouble ? undefined : event;
    if (isDouble) listener.onDoubleClick(event);
    else listener.onClick(event);
  });

  element.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
  element.addEventListener('contextmenu', (event) => isTaken(event) || event.preventDefault());
  element.addEventListener(
    'wheel',
    (event) => {
      if (isTaken(event)) return;
      event.preventDefault();
      const pixels = event.deltaY * PIXELS_PER_STEP[event.deltaMode] * (event.ctrlKey ? PINCH_GAIN : 1);
      listener.onMove(zoom(Math.exp(Math.tanh(pixels * ZOOM_PER_PIXEL))));
    },
    { passive: false },
  );
}
