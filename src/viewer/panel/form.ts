import type { GUI } from 'lil-gui';
import { labelOf } from '../dom.ts';
import { isRecord } from '../editor/json.ts';
import { valueAt } from '../paths.ts';
import { type Cell, cellAt } from './cells.ts';
import { type Field, type Fields, formsOf, without } from './fields.ts';
import { addFormulas, FORMULA_KEYS } from './formulas.ts';
import { Row } from './row.ts';
import { button, Fault, type Refresh, Widget } from './widgets.ts';

/** An object's keys, with the defaults filled in. */
export type Values = Readonly<Record<string, unknown>>;

export interface FormOptions {
  /** Values for keys whose default depends on the others. */
  readonly implied?: (given: object) => Values;
  readonly applies?: (key: string, field: Field, values: Values) => boolean;
}

/** Adds a control for each field of one object in the scene. A folder to which nothing applies is hidden. */
export function addForm(gui: GUI, object: Cell, fields: Fields, { implied, applies }: FormOptions = {}): Refresh {
  const defaults = Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field.default]));
  let given: unknown = null;
  let filled: Values = {};

  const rows = Object.entries(fields).map(([key, field]) => {
    const source = cellAt(object, [key], () => filled[key]);
    const isGiven = (): boolean => valueAt(given, [key]) !== undefined;
    const row = new Row(gui, { key, label: labelOf(key), field, source, isGiven });
    return { key, field, row, refreshFolder: followObject(gui, row, key, field, source) };
  });

  return () => {
    if (object.value === given) return;
    given = object.value;
    filled = { ...defaults, ...implied?.(Object(given)) };
    const values = { ...filled, ...Object(given) };
    let isUseful = false;
    for (const { key, field, row, refreshFolder } of rows) {
      const wanted = applies?.(key, field, values) ?? true;
      row.refresh(wanted);
      refreshFolder(wanted);
      isUseful ||= wanted;
    }
    if (applies) gui.show(isUseful);
  };
}

/** While a key holds an object, such as a texture, a folder with that object's keys takes the row's place. */
function followObject(gui: GUI, row: Row, key: string, field: Field, source: Cell): (applies: boolean) => void {
  const forms = key === 'backdrop' ? [] : formsOf(field).filter(({ properties }) => properties);
  let shown: { form: Field; folder: GUI; refresh: Refresh } | undefined;

  return (applies) => {
    const { value } = source;
    const form = isRecord(value) ? forms.find(({ required = [] }) => required.every((tag) => tag in value)) : undefined;
    if (form !== shown?.form) {
      shown?.folder.destroy();
      shown = form && { form, ...addObject(gui, key, form, source) };
      if (shown) row.place(shown.folder.domElement);
    }
    shown?.folder.show(applies);
    shown?.refresh();
  };
}

function addObject(gui: GUI, key: string, { properties = {} }: Field, source: Cell): { folder: GUI; refresh: Refresh } {
  const kind = ['texture', 'solid', 'formula'].find((tag) => tag in properties);
  const folder = gui.addFolder(kind ? `${labelOf(key)}: ${kind}` : labelOf(key)).open(kind === 'formula');
  const refreshes = kind === 'formula' ? [addFormulas(folder, source, ['formula'])] : [];
  const end = properties.between?.prefixItems?.[0];
  if (end && valueAt(source.value, ['between'])) {
    for (const [i, label] of ['From', 'To'].entries()) {
      const row = new Row(folder, { key, label, field: end, source: cellAt(source, ['between', i]) });
      refreshes.push(() => row.refresh(valueAt(source.value, ['between']) !== undefined));
    }
  }
  refreshes.push(addForm(folder, source, without(properties, ['formula', 'between', ...FORMULA_KEYS])));
  const fault = new Fault();
  const remove = (): void =>
    fault.attempt(() => {
      source.value = undefined;
    });
  new Widget(folder, [button(`Remove the ${kind ?? key}`, 'Goes back to the default', remove)]).name('');
  folder.$children.append(fault.element);
  return { folder, refresh: allOf(refreshes) };
}

export const allOf =
  (refreshes: readonly Refresh[]): Refresh =>
  () => {
    for (const refresh of refreshes) refresh();
  };
