import type { Controller, GUI } from 'lil-gui';
import { isRecord } from '../editor/json.ts';
import { readChosen } from '../opening/chosen.ts';
import { type Cell, cell, withAssets } from './cells.ts';
import { addColor, addPalette } from './colors.ts';
import { type Field, formsOf, isNumeric } from './fields.ts';
import { addNumber, addVector, componentsOf } from './numbers.ts';
import { button, type Fault, Widget } from './widgets.ts';

/** Adds the rows that edit a value. The first gets the key's label. */
export type Control = (gui: GUI, field: Field, source: Cell, fault: Fault) => Controller[];

/** The control that suits the form that a value has now. Long lists have none: they are edited as text. */
export function controlFor(key: string, field: Field, value: unknown): Control | undefined {
  const forms = formsOf(field);
  if (key === 'texture') return addTexture;
  if (key === 'backdrop') return addBackdrop;
  if (isRecord(value)) return undefined;
  if (forms.some(({ control }) => control === 'color')) return addColor;
  if (forms.some(({ items }) => items?.control === 'color')) return addPalette;
  if (forms.some((form) => form.enum)) return Array.isArray(value) ? undefined : addChoice;
  if (field.type === 'boolean') return addSwitch;
  if (Array.isArray(value) ? componentsOf(field) : field.prefixItems?.every(isNumeric)) return addVector;
  if (forms.some(isNumeric) && (value === undefined || typeof value === 'number')) return addNumber;
  return field.items?.type === 'string' ? addNames : undefined;
}

const addChoice: Control = (gui, field, source) => {
  const names = formsOf(field).flatMap((form) => form.enum ?? []);
  const choices = Object.fromEntries(names.map((name) => [name, name]));
  return [gui.add(source, 'value', field.default === undefined ? { auto: undefined, ...choices } : choices)];
};

/** A switch with no default has a third state, which leaves the choice to the renderer. */
const addSwitch: Control = (gui, field, source) => [
  field.default === undefined
    ? gui.add(source, 'value', { auto: undefined, on: true, off: false })
    : gui.add(source, 'value'),
];

const addNames: Control = (gui, _, source) => {
  const input = Object.assign(document.createElement('input'), { type: 'text', placeholder: 'names, or *' });
  input.addEventListener('change', () => {
    source.value = input.value.split(',').flatMap((name) => name.trim() || []);
  });
  const update = (): void => {
    input.value = (source.value as string[]).join(', ');
  };
  return [new Widget(gui, [input], update)];
};

/** Shows a picture's path, and takes another picture from the user's disk. */
const addTexture: Control = (gui, _, source, fault) => {
  const picker = Object.assign(document.createElement('input'), { type: 'file', hidden: true });
  const choose = button('Choose…', 'Choose a picture', () => picker.click());
  async function read(file: File): Promise<void> {
    const assets = await readChosen([file]);
    if (!assets.pictures?.[file.name]) return fault.show(assets.warnings.join('\n'));
    withAssets(assets, () => {
      source.value = file.name;
    });
  }
  picker.addEventListener('change', () => {
    const file = picker.files?.[0];
    if (file) read(file).catch((error) => fault.show(error));
    picker.value = '';
  });
  const update = (): void => {
    choose.textContent = String(source.value ?? 'Choose…');
  };
  choose.classList.add('wide');
  return [new Widget(gui, [choose, picker], update)];
};

const addBackdrop: Control = (gui, field, source, fault) => {
  const path = cell<unknown>(
    () => (isRecord(source.value) ? source.value.texture : undefined),
    (texture) => {
      source.value = { texture };
    },
  );
  return addTexture(gui, field, path, fault);
};
