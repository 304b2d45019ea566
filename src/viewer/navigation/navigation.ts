import type { Vec2 } from '../../geometry/vec3.ts';
import { preparer, withMovedCamera } from '../camera.ts';
import { onShortcut } from '../chrome.ts';
import { byId } from '../dom.ts';
import { pick } from '../pick.ts';
import type { Workbench } from '../workbench.ts';
import { DOUBLE, watchGestures } from './gestures.ts';
import { focusOn, frameAll, type Move, orbit, pan, roll, zoom } from './orbit.ts';

/** An arrow key is a drag of this many picture heights. */
const STEP = 0.04;
const ARROWS: Record<string, Vec2> = {
  ArrowLeft: [-STEP, 0],
  ArrowRight: [STEP, 0],
  ArrowUp: [0, -STEP],
  ArrowDown: [0, STEP],
};
const ZOOMS: Record<string, number> = { '+': 0.85, '=': 0.85, '-': 1 / 0.85 };

/** Moves the camera by pointer, keyboard and buttons. */
export function mountNavigation({ scene, opened, tab, picked, stage, readout, addMenuItem }: Workbench): void {
  let turn = orbit;
  let heldClick: ReturnType<typeof setTimeout> | undefined;

  function apply(move: Move): void {
    clearTimeout(heldClick);
    try {
      if (opened.value) scene.set(withMovedCamera(scene.value, move));
    } catch (error) {
      readout.showDrawingError(error);
    }
  }

  function showAll(): void {
    apply((pose) => {
      const { bounds } = preparer.contentsOf(scene.value).layout;
      return frameAll(bounds, preparer.resolveCamera(scene.value).fov, stage.size[0] / stage.size[1])(pose);
    });
  }

  function focus(point: Vec2): void {
    apply((pose) => {
      const hit = pick(scene.value, point);
      return hit ? focusOn(hit.position, scene.value.camera?.projection === 'orthographic')(pose) : pose;
    });
  }

  /** A click that would change the tab waits, in case it is half of a double click. */
  function click(point: Vec2): void {
    clearTimeout(heldClick);
    if (tab.value === 'objects' || tab.value === 'probe') picked.set(point);
    else heldClick = setTimeout(() => picked.set(point), DOUBLE.ms);
  }

  function reset(): void {
    const { camera, animation } = opened.value?.scene ?? {};
    scene.set({ ...scene.value, camera, animation });
  }

  const ball = addMenuItem('more', 'Rolling ball', () => {
    turn = turn === roll ? orbit : roll;
    ball.ariaPressed = String(turn === roll);
    if (turn === orbit) apply((pose) => ({ ...pose, up: opened.value?.scene.camera?.up ?? [0, 1, 0] }));
  });
  byId('frame-all', HTMLButtonElement).addEventListener('click', showAll);
  byId('reset', HTMLButtonElement).addEventListener('click', reset);

  watchGestures(stage.element, stage.picture, {
    turn: (drag) => turn(drag),
    onMove: apply,
    onClick(event) {
      const point = stage.pointOf(event);
      if (point) click(point);
    },
    onDoubleClick(event) {
      const point = stage.pointOf(event);
      if (point) focus(point);
    },
  });

  onShortcut(({ key, shiftKey, ctrlKey, metaKey, altKey }) => {
    if (ctrlKey || metaKey || altKey) return false;
    if (key in ARROWS) apply((shiftKey ? pan : turn)(ARROWS[key]));
    else if (key in ZOOMS) apply(zoom(ZOOMS[key]));
    else if (key === 'f') showAll();
    else if (key === 'r') reset();
    else return false;
    return true;
  });
}
