import type { GUI } from 'lil-gui';
import { memoLast, memoWeak } from '../../prepare/memo.ts';
import type { Scene } from '../../scene/scene.ts';
import { type Light, lightSchema } from '../../scene/schema/lights.ts';
import { objectSchema, type SceneObject } from '../../scene/schema/objects.ts';
import { hasFormulas } from '../../scene/surfaces.ts';
import { type Cell, cellAt } from '../panel/cells.ts';
import { type Fields, fieldsOf, only, without } from '../panel/fields.ts';
import { addForm, allOf } from '../panel/form.ts';
import { addFormulas, FORMULA_KEYS } from '../panel/formulas.ts';
import { button, createGui, Fault, type Refresh, Widget } from '../panel/widgets.ts';
import { type Path, valueAt } from '../paths.ts';
import type { Store } from '../store.ts';
import { withoutLight } from './lights.ts';
import { addMaterial, addSharing, type Slot, slotsOf } from './materials.ts';
import { childrenOf, type Selection } from './outline.ts';

const TRANSFORM = ['translate', 'rotate', 'scale'];
const MOTION = ['velocity', 'spin'];
const FORMULAS = { parametric: ['x', 'y', 'z', 'u', 'v'], heightfield: ['f', 'u', 'v'], implicit: ['f'] };

const cachedFields = memoWeak(fieldsOf);

function fieldsFor(item: SceneObject | Light): Fields {
  const schema =
    'shape' in item
      ? objectSchema.options.find(({ shape }) => shape.shape.value === item.shape)
      : lightSchema.options.find(({ shape }) => shape.type.value === item.type);
  return schema ? without(cachedFields(schema), ['shape', 'type', 'name', 'material', 'materials', 'children']) : {};
}

/** The controls of the selected object or light. They are made again only when it gains or loses some. */
export class Inspector {
  private gui?: GUI;
  private layout = '';
  private update: Refresh = () => {};
  /** By title, so that folders stay as the user left them from one object to the next. */
  private readonly isClosed = new Map([['Motion', true]]);
  private readonly slots = memoLast((path: Path, ..._causes: unknown[]) => slotsOf(this.root.value, path));

  constructor(
    private readonly container: HTMLElement,
    private readonly root: Cell<Scene>,
    private readonly selection: Store<Selection | undefined>,
  ) {}

  /** Drops drafts and slider ranges, which belong to the scene that they were made for. */
  forget(): void {
    this.layout = '';
  }

  refresh(): void {
    const scene = this.root.value;
    const { path = [], slot = 0 } = this.selection.value ?? {};
    const item = path.length > 0 ? (valueAt(scene, path) as SceneObject | Light | undefined) : undefined;
    const isObject = item !== undefined && 'shape' in item;
    const slots = isObject ? this.slots(path, scene.objects, scene.assets) : [];
    const layout = JSON.stringify([
      path,
      slot,
      isObject ? [item.shape, Boolean(item.matrix), Object.keys(scene.materials ?? {})] : item?.type,
      slots.map(({ label, path }) => [label, path]),
    ]);
    if (layout !== this.layout) {
      this.layout = layout;
      this.gui?.destroy();
      this.gui = item && createGui(this.container);
      if (!item || !this.gui) this.update = () => {};
      else if (isObject) this.update = this.addObject(this.gui, item, path, slots, slot < slots.length ? slot : 0);
      else this.update = this.addLight(this.gui, item, path);
    }
    this.update();
  }

  private folder(gui: GUI, title: string): GUI {
    const folder = gui.addFolder(title).open(!this.isClosed.get(title));
    return folder.onOpenClose((changed: GUI) => changed === folder && this.isClosed.set(title, folder._closed));
  }

  private addObject(gui: GUI, object: SceneObject, path: Path, slots: readonly Slot[], chosen: number): Refresh {
    const source = cellAt(this.root, path);
    const fields = fieldsFor(object);
    const formulas = hasFormulas(object) ? FORMULAS[object.shape] : [];
    const refreshes: Refresh[] = [];
    if (formulas.length > 0) refreshes.push(addFormulas(this.folder(gui, 'Formula'), source, formulas));
    if (slots.length > 0) refreshes.push(this.addMaterials(this.folder(gui, 'Material'), object, path, slots, chosen));

    const transform = this.folder(gui, 'Transform');
    refreshes.push(
      object.matrix ? addOrigin(transform, source, fields) : addForm(transform, source, only(fields, TRANSFORM)),
    );
    const shape = this.folder(gui, 'Shape');
    const shapeFields = without(fields, [...TRANSFORM, ...MOTION, 'matrix', ...formulas, ...FORMULA_KEYS]);
    refreshes.push(addForm(shape, source, shapeFields), () => shape.show(shape.controllers.length > 0));
    if (!object.matrix) refreshes.push(addForm(this.folder(gui, 'Motion'), source, only(fields, MOTION)));
    return allOf(refreshes);
  }

  private addMaterials(gui: GUI, object: SceneObject, path: Path, slots: readonly Slot[], chosen: number): Refresh {
    if (slots.length > 1) {
      const choices = Object.fromEntries(slots.map(({ label }, i) => [`${i + 1}. ${label}`, i]));
      const choose = (slot: number): void => this.selection.set({ path, slot });
      gui.add({ chosen }, 'chosen', choices).name('Part').onChange(choose);
    }
    const isPlain = object.shape !== 'model' && childrenOf(object).length === 0;
    const sharing = isPlain ? [addSharing(gui, this.root, path, slots[chosen])] : [];
    return allOf([...sharing, addMaterial(gui, this.root, slots[chosen])]);
  }

  private addLight(gui: GUI, light: Light, path: Path): Refresh {
    const folder = this.folder(gui, 'Light');
    const fields = fieldsFor(light);
    // Irradiance falls with distance, so no one range suits every scene.
    const slider: [number, number] = [
      0,
      Math.max(4 * (light.intensity ?? 1), light.type === 'directional' ? 10 : 0) || 1,
    ];
    const refresh = addForm(folder, cellAt(this.root, path), { ...fields, intensity: { ...fields.intensity, slider } });
    const fault = new Fault();
    const remove = (): void =>
      fault.attempt(() => {
        this.root.value = withoutLight(this.root.value, Number(path[1]));
        this.selection.set(undefined);
      });
    new Widget(folder, [button('Remove light', 'Takes this light out of the scene', remove)]).name('');
    folder.$children.append(fault.element);
    return refresh;
  }
}

/** An object that is placed by a matrix can still be moved, by the matrix's last column. */
function addOrigin(gui: GUI, object: Cell, { translate }: Fields): Refresh {
  const matrix = cellAt<number[]>(object, ['matrix']);
  const keysOf = memoLast((columns: number[]) => ({ translate: columns.slice(12, 15) }));
  const keys: Cell<{ translate?: number[] }> = {
    get value() {
      return keysOf(matrix.value);
    },
    set value({ translate: origin = [0, 0, 0] }) {
      matrix.value = matrix.value.toSpliced(12, 3, ...origin);
    },
  };
  return addForm(gui, keys, { translate });
}
