import type { GUI } from 'lil-gui';
import type { Scene } from '../../scene/scene.ts';
import { labelOf } from '../dom.ts';
import { type Path, valueAt, withValueAt } from '../paths.ts';
import type { Store } from '../store.ts';
import { addControl, cell } from './controls.ts';
import type { Fields } from './fields.ts';

export interface FormSpec {
  readonly fields: Fields;
  /** Where the edited object lies in the scene. */
  readonly path: Path;
  /** What stands for the object until it is first edited. */
  readonly fallback?: object;
  /** The key whose value decides which fields apply. */
  readonly selector?: string;
  /** Values for keys whose default depends on the others. */
  readonly implied?: (object: object) => object;
}

/** Brings controls up to date with the scene. */
export type Refresh = () => void;

/** Adds a control for each field of one object in the scene. */
export function addForm(
  gui: GUI,
  scene: Store<Scene>,
  { fields, path, fallback, selector, implied }: FormSpec,
): Refresh {
  const object = (): object => valueAt(scene.value, path) ?? fallback ?? {};
  const read = (key: string): unknown => valueAt({ ...implied?.(object()), ...object() }, [key]) ?? fields[key].default;
  const write = (key: string, value: unknown): void => {
    scene.set(withValueAt(scene.value, path, { ...object(), [key]: value }));
  };

  const rows = Object.entries(fields).flatMap(([key, field]) => {
    const source = cell(
      () => read(key),
      (value) => write(key, value),
    );
    return addControl(gui, field, source).map((row) => {
      row.controller.name(row.label ?? labelOf(key)).domElement.title = field.description ?? '';
      return { ...row, appliesTo: field.appliesTo };
    });
  });

  const refresh = (): void => {
    for (const { controller, appliesTo, wanted } of rows) {
      const applies = !appliesTo || !selector || appliesTo.includes(String(read(selector)));
      controller.show(applies && (wanted?.() ?? true));
    }
    for (const controller of gui.controllers) controller.updateDisplay();
  };
  refresh();
  return refresh;
}
