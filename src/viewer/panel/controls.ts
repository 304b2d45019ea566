import type { Controller, GUI, NumberController } from 'lil-gui';
import { largest, map, scale, type Vec3 } from '../../geometry/vec3.ts';
import { linearToSrgb, srgbToLinear } from '../../image/srgb.ts';
import { toLinear } from '../../scene/color.ts';
import { color } from '../../scene/schema/values.ts';
import { type Field, formsOf } from './fields.ts';

/** A value that lil-gui reads and writes, but that lives in the scene. */
export interface Cell<Value = unknown> {
  value: Value;
}

export interface Row {
  readonly controller: Controller;
  /** Replaces the key's label. */
  readonly label?: string;
  readonly wanted?: () => boolean;
}

export function cell<Value>(get: () => Value, set: (value: Value) => void): Cell<Value> {
  return Object.defineProperty({} as Cell<Value>, 'value', { get, set });
}

/** Adds the rows that edit a field. A value of a kind that has no control gets none. */
export function addControl(gui: GUI, field: Field, source: Cell): Row[] {
  const { value } = source;
  for (const form of formsOf(field)) {
    if (form.control === 'color') return color.optional().safeParse(value).success ? addColor(gui, field, source) : [];
    if (form.enum && typeof value === 'string') return [{ controller: gui.add(source, 'value', form.enum) }];
    if (form.type === 'boolean') return [{ controller: addSwitch(gui, field, source) }];
    if (isNumeric(form) && typeof value === 'number')
      return [{ controller: addNumber(gui, { ...field, ...form }, source) }];
    if (form.prefixItems?.every(isNumeric) && Array.isArray(value)) return addVector(gui, form.prefixItems, source);
  }
  return [];
}

const isNumeric = ({ type }: Field): boolean => type === 'number' || type === 'integer';

/** A switch with no default has a third state, which leaves the choice to the renderer. */
function addSwitch(gui: GUI, field: Field, source: Cell): Controller {
  if (field.default !== undefined) return gui.add(source, 'value');
  return gui.add(source, 'value', { auto: undefined, on: true, off: false });
}

function addNumber(gui: GUI, field: Field, source: Cell, withSlider = true): NumberController {
  const rounded = cell(
    () => (field.type === 'integer' ? Number(source.value) : Number(Number(source.value).toPrecision(5))),
    (value) => {
      source.value = value;
    },
  );
  const controller = gui.add(rounded, 'value') as NumberController;
  const [min, max] = field.slider ?? [field.minimum ?? field.exclusiveMinimum, field.maximum];
  // lil-gui clamps to the slider, so the slider must reach the scene's own value.
  if (min !== undefined) controller.min(Math.min(min, rounded.value));
  if (max !== undefined && withSlider) controller.max(Math.max(max, rounded.value));
  if (field.type === 'integer') controller.step(1);
  return controller;
}

/** One row, with a box for each component. */
function addVector(gui: GUI, components: Field[], source: Cell): Row[] {
  const vector = source as Cell<number[]>;
  const [first, ...others] = components.map((field, axis) => {
    const component = cell<unknown>(
      () => vector.value[axis],
      (value) => {
        vector.value = vector.value.with(axis, Number(value));
      },
    );
    return addNumber(gui, field, component, false);
  });
  first.$widget.append(...others.flatMap((other) => [...other.hide().$widget.children]));
  return [{ controller: first }];
}

/** A picker holds only sRGB up to white, so light that is brighter gets a strength as well. */
function addColor(gui: GUI, field: Field, source: Cell): Row[] {
  const linear = (): Vec3 => toLinear(color.parse(source.value ?? 0));
  const gain = (): number => Math.max(1, largest(linear()));
  const tint = cell(
    () => hexOf(scale(linear(), 1 / gain())),
    (hex) => {
      source.value = scale(toLinear(hex), gain());
    },
  );
  const strength = cell<unknown>(
    () => largest(linear()),
    (value) => {
      source.value = scale(linear(), Number(value) / largest(linear()));
    },
  );
  let bright = false;
  const wanted = (): boolean => {
    bright ||= largest(linear()) > (field.default === 0 ? 0 : 1);
    return bright && largest(linear()) > 0;
  };
  return [
    { controller: gui.addColor(tint, 'value') },
    { controller: addNumber(gui, {}, strength).min(srgbToLinear(1 / 255)), label: '   strength', wanted },
  ];
}

function hexOf(linear: Vec3): string {
  const bytes = map(linear, (channel) => Math.round(255 * linearToSrgb(channel)));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}
