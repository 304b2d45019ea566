import type { GUI } from 'lil-gui';
import type { Placed } from '../../prepare/flatten.ts';
import type { Scene } from '../../scene/scene.ts';
import { type Material, materialSchema, modelOf } from '../../scene/schema/materials.ts';
import type { SceneObject } from '../../scene/schema/objects.ts';
import { type Cell, cell, cellAt } from '../panel/cells.ts';
import { fieldsOf, only, without } from '../panel/fields.ts';
import { addForm, allOf, type FormOptions } from '../panel/form.ts';
import type { Refresh } from '../panel/widgets.ts';
import { type Path, valueAt } from '../paths.ts';
import { childrenOf, nameOf } from './outline.ts';

/** A place where a material is written, or would be. */
export interface Slot {
  readonly label: string;
  readonly path: Path;
  /** A model's own material, which stands in until it is first edited. */
  readonly fallback?: Material;
}

/** The materials that show on an object and its children: named, inline, inherited, or a model's own. */
export function slotsOf(scene: Scene, path: Path): Slot[] {
  function slotOf(at: Path): Slot | undefined {
    const object = valueAt(scene, at) as SceneObject;
    if (typeof object.material === 'string') return { label: object.material, path: ['materials', object.material] };
    if (object.material) return { label: nameOf(object), path: [...at, 'material'] };
    return at.length > 2 ? slotOf(at.slice(0, -2)) : undefined;
  }

  function within(object: SceneObject, at: Path): Slot[] {
    const children = childrenOf(object);
    if (children.length > 0) return children.flatMap((child, i) => within(child, [...at, 'children', i]));
    const given = slotOf(at);
    if (object.shape !== 'model') return [given ?? { label: nameOf(object), path: [...at, 'material'] }];

    const model = scene.assets?.models[object.file];
    return [...new Set(model?.parts.map((part) => part.material))].map((name) =>
      given && !valueAt(object.materials, [name])
        ? given
        : { label: name || nameOf(object), path: [...at, 'materials', name], fallback: model?.materials[name] },
    );
  }

  const slots = within(valueAt(scene, path) as SceneObject, path);
  return [...new Map(slots.map((slot) => [JSON.stringify(slot.path), slot])).values()];
}

const materialIn = (scene: Scene, { path, fallback }: Slot): unknown => valueAt(scene, path) ?? fallback;

/** The index of the slot that a clicked part takes its material from. */
export function slotIndexOf(scene: Scene, path: Path, { material, materialName }: Placed): number {
  const wanted = materialName === undefined ? material : scene.materials?.[materialName];
  const index = slotsOf(scene, path).findIndex((slot) => materialIn(scene, slot) === wanted);
  return Math.max(index, 0);
}

const FIELDS = fieldsOf(materialSchema);
const FOREMOST = [
  ...['model', 'color', 'specular', 'shininess', 'roughness', 'metallic', 'metal'],
  ...['emission', 'mirror', 'transmission', 'opacity'],
];

const BY_MODEL: FormOptions = {
  implied: (material: Material) => ({ model: modelOf(material) }),
  applies: (_, { appliesTo }, { model }) => appliesTo?.includes(String(model)) ?? true,
};

export function addMaterial(gui: GUI, root: Cell<Scene>, slot: Slot): Refresh {
  const material = cellAt(root, slot.path, () => slot.fallback);
  return allOf([
    addForm(gui, material, only(FIELDS, FOREMOST), BY_MODEL),
    addForm(gui.addFolder('More').close(), material, without(FIELDS, FOREMOST), BY_MODEL),
  ]);
}

const OWN = 'its own';
const INHERITED = "its group's";

/** Chooses between a named material, which others may share, and a copy that is the object's alone. */
export function addSharing(gui: GUI, root: Cell<Scene>, path: Path, slot: Slot): Refresh {
  const key = cellAt(root, [...path, 'material']);
  const isInherited = (): boolean => key.value === undefined && slot.path.join() !== [...path, 'material'].join();
  const names = Object.keys(root.value.materials ?? {}).map((name) => `“${name}”`);
  if (names.length === 0 && !isInherited()) return () => {};

  const choice = cell(
    () => (typeof key.value === 'string' ? `“${key.value}”` : isInherited() ? INHERITED : OWN),
    (chosen) => {
      key.value = chosen === OWN ? { ...Object(materialIn(root.value, slot)) } : chosen.slice(1, -1);
    },
  );
  const controller = gui.add(choice, 'value', [...(isInherited() ? [INHERITED] : []), OWN, ...names]).name('Uses');
  return () => controller.updateDisplay();
}
