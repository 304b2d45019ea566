import type { GUI } from 'lil-gui';
import type { Scene } from '../../scene/scene.ts';
import { type Material, materialSchema, modelOf } from '../../scene/schema/materials.ts';
import type { SceneObject } from '../../scene/schema/objects.ts';
import type { Path } from '../paths.ts';
import type { Store } from '../store.ts';
import { fieldsOf } from './fields.ts';
import { addForm, type Refresh } from './form.ts';

interface Slot {
  readonly label: string;
  readonly path: Path;
  readonly fallback?: Material;
}

const implied = (material: Material): Material => ({ model: modelOf(material) });

/** A list of the scene's materials, and the controls of the chosen one. */
export function addMaterials(gui: GUI, scene: Store<Scene>): Refresh {
  const fields = fieldsOf(materialSchema);
  const slots = slotsOf(scene.value);
  const labels = slots.map(({ label }, index) => `${index + 1}. ${label}`);
  let refresh: Refresh = () => {};
  if (slots.length === 0) {
    gui.hide();
    return refresh;
  }

  const choose = (label: string): void => {
    for (const controller of gui.controllers.slice(1)) controller.destroy();
    refresh = addForm(gui, scene, { ...slots[labels.indexOf(label)], fields, selector: 'model', implied });
  };
  gui.add({ chosen: labels[0] }, 'chosen', labels).name('Material').onChange(choose);
  choose(labels[0]);
  return () => refresh();
}

/** Every place where a material is, or would be written: named, inline, or in place of a model's own. */
function slotsOf(scene: Scene): Slot[] {
  function within(objects: readonly SceneObject[], parent: Path, inherits: boolean): Slot[] {
    return objects.flatMap((object, index) => {
      const path = [...parent, index];
      const dressed = inherits || object.material !== undefined;
      const own = { label: object.name ?? object.shape, path: [...path, 'material'] };
      const inline = typeof object.material === 'object' ? [own] : [];
      if (object.shape === 'group' || object.shape === 'csg')
        return [...inline, ...within(object.children ?? [], [...path, 'children'], dressed)];
      if (dressed) return inline;
      if (object.shape !== 'model') return [own];

      const model = scene.assets?.models[object.file];
      const names = new Set(model?.parts.map((part) => part.material));
      return [...names].map((name) => ({
        label: name || own.label,
        path: [...path, 'materials', name],
        fallback: model?.materials[name],
      }));
    });
  }

  const named = Object.keys(scene.materials ?? {}).map((name) => ({ label: name, path: ['materials', name] }));
  return [...named, ...within(scene.objects ?? [], ['objects'], false)];
}
