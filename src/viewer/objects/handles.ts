import { addScaled, clamp, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { Scene } from '../../scene/scene.ts';
import { project } from '../camera.ts';
import type { Cell } from '../panel/cells.ts';
import { withValueAt } from '../paths.ts';
import type { Store } from '../store.ts';
import { type Focus, focusOf, handleOf, movedLight } from './lights.ts';
import { lightName, type Selection } from './outline.ts';

/** A light outside the picture has its handle this far within the edge, as a share. */
const MARGIN = 0.03;

/** A handle in the picture for each light, which drags it across the view. */
export class LightHandles {
  readonly element = Object.assign(document.createElement('div'), { id: 'light-handles' });
  private readonly handles: HTMLElement[] = [];

  constructor(
    private readonly root: Cell<Scene>,
    private readonly selection: Store<Selection | undefined>,
  ) {}

  refresh(): void {
    const scene = this.root.value;
    const lights = scene.lights ?? [];
    for (const spare of this.handles.splice(lights.length)) spare.remove();
    if (lights.length === 0) return;
    const focus = focusOf(scene);
    for (const [i, light] of lights.entries()) {
      this.handles[i] ??= this.element.appendChild(this.createHandle(i));
      const handle = this.handles[i];
      const at = project(scene, handleOf(light, focus));
      handle.hidden = !at;
      if (!at) continue;
      const [left, top] = at.map((share) => `${100 * clamp(share, MARGIN, 1 - MARGIN)}%`);
      Object.assign(handle.style, { left, top });
      handle.classList.toggle(
        'outside',
        at.some((share) => share < 0 || share > 1),
      );
      handle.title = `Move ${lightName(light, i)}`;
      handle.ariaLabel = handle.title;
      handle.ariaPressed = String(this.selection.value?.path.join() === `lights,${i}`);
    }
  }

  private createHandle(index: number): HTMLElement {
    const handle = document.createElement('button');
    handle.dataset.ownPointer = '';
    const select = (): void => this.selection.set({ path: ['lights', index] });
    handle.addEventListener('click', select);
    handle.addEventListener('pointerdown', (down) => {
      select();
      handle.setPointerCapture(down.pointerId);
      const drag = this.dragOf(index);
      const { width, height } = this.element.getBoundingClientRect();
      handle.onpointermove = ({ clientX, clientY }) =>
        drag([(clientX - down.clientX) / width, (clientY - down.clientY) / height]);
    });
    handle.addEventListener('lostpointercapture', () => {
      handle.onpointermove = null;
    });
    return handle;
  }

  /** Moves a light by shares of the picture, from where it is now. */
  private dragOf(index: number): (step: Vec2) => void {
    const scene = this.root.value;
    const light = scene.lights?.[index];
    const focus = focusOf(scene);
    return (step) => {
      if (!light) return;
      const to = shifted(scene, handleOf(light, focus), step, focus);
      this.root.value = withValueAt(this.root.value, ['lights', index], movedLight(light, to, focus));
    };
  }
}

/** At one depth every projection is a scaling and a shift, so one probe measures it. */
function shifted(scene: Scene, point: Vec3, [x, y]: Vec2, { right, up, reach }: Focus): Vec3 {
  const from = project(scene, point);
  const probe = project(scene, addScaled(addScaled(point, right, reach), up, reach));
  if (!from || !probe) return point;
  return addScaled(addScaled(point, right, (reach * x) / (probe[0] - from[0])), up, (reach * y) / (probe[1] - from[1]));
}
