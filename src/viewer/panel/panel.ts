import { GUI } from 'lil-gui';
import type { Scene } from '../../scene/scene.ts';
import { cameraSchema } from '../../scene/schema/camera.ts';
import { lightSchema } from '../../scene/schema/lights.ts';
import { sceneSchema } from '../../scene/schema/scene.ts';
import { samplesOf, settingsSchema } from '../../scene/schema/settings.ts';
import { labelOf } from '../dom.ts';
import type { Store } from '../store.ts';
import { fieldsOf } from './fields.ts';
import { addForm, type Refresh } from './form.ts';
import { addMaterials } from './materials.ts';

/** The scene's keys that have no folder of their own. */
const surroundings = sceneSchema.omit({
  version: true,
  camera: true,
  lights: true,
  materials: true,
  objects: true,
  animation: true,
  render: true,
});
/** The camera's keys that gestures do not set. */
const lens = cameraSchema.omit({ position: true, target: true, height: true });

/** The controls, all made from the scene's schema. */
export class Panel {
  private gui?: GUI;
  private refreshes: Refresh[] = [];

  constructor(
    private readonly container: HTMLElement,
    private readonly scene: Store<Scene>,
  ) {}

  /** Puts a newly opened scene in the store, and makes the controls for its lights and materials. */
  open(opened: Scene): void {
    const { scene, container } = this;
    this.refreshes = [];
    this.gui?.destroy();
    scene.set(opened);

    const gui = new GUI({ container });
    this.gui = gui;
    this.refreshes = [
      addForm(gui.addFolder('Render'), scene, {
        fields: fieldsOf(settingsSchema),
        path: ['render'],
        selector: 'method',
        implied: (render) => ({ samples: samplesOf(render) }),
      }),
      addMaterials(gui.addFolder('Materials'), scene),
      ...addLighting(gui.addFolder('Lighting'), scene),
      addForm(gui.addFolder('Camera').close(), scene, { fields: fieldsOf(lens), path: ['camera'] }),
    ];
  }

  refresh(): void {
    for (const refresh of this.refreshes) refresh();
  }
}

function addLighting(gui: GUI, scene: Store<Scene>): Refresh[] {
  const general = addForm(gui, scene, { fields: fieldsOf(surroundings), path: [] });
  const fieldsByType = new Map(lightSchema.options.map((schema) => [schema.shape.type.value, fieldsOf(schema)]));
  const lights = (scene.value.lights ?? []).map(({ name, type }, index) => {
    const folder = gui.addFolder(name ?? `${labelOf(type)} light ${index + 1}`).open(index === 0);
    return addForm(folder, scene, { fields: fieldsByType.get(type) ?? {}, path: ['lights', index] });
  });
  return [general, ...lights];
}
