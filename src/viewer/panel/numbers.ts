import { type Controller, type GUI, NumberController } from 'lil-gui';
import { type Cell, cell } from './cells.ts';
import { type Field, formsOf, isNumeric } from './fields.ts';
import { button } from './widgets.ts';

/** What lil-gui sees: always a number, and a short one. */
interface Shown extends Cell<number> {
  readonly source: Cell;
}

/** Its box is empty while the key is left to the renderer. */
class NumberBox extends NumberController {
  declare $input: HTMLInputElement;

  override updateDisplay(): this {
    super.updateDisplay();
    const isUnset = (this.object as Shown).source.value === undefined;
    if (isUnset && document.activeElement !== this.$input) this.$input.value = '';
    return this;
  }
}

const leastOf = ({ minimum, exclusiveMinimum }: Field): number => minimum ?? (exclusiveMinimum === undefined ? 0 : 1);

export function addNumberBox(gui: GUI, field: Field, source: Cell, withSlider = true): Controller {
  const isWhole = field.type === 'integer';
  const rounded = (value: number): number => (isWhole ? Math.round(value) : Number(value.toFixed(9)));
  const shown = cell(
    () => {
      const value = Number(source.value ?? Math.max(leastOf(field), 0));
      return isWhole ? value : Number(value.toPrecision(Math.abs(value) < 1000 ? 4 : 9));
    },
    (value) => {
      source.value = rounded(value);
    },
  );
  const box = new NumberBox(gui, Object.assign(shown, { source }), 'value', undefined, undefined, undefined);
  const [min, max] = field.slider ?? [field.minimum ?? field.exclusiveMinimum, field.maximum];
  const isDraggable = min !== undefined && max !== undefined && min < max && (field.slider || max - min <= 1024);
  if (min !== undefined) box.min(min);
  if (withSlider && isDraggable) box.max(max);
  if (isWhole) box.step(1);

  // lil-gui would clamp what is typed to the slider, whose range is only the usual one.
  const onInput = (event: Event): void => {
    if (event.target !== box.$input) return;
    event.stopImmediatePropagation();
    const typed = Number.parseFloat(box.$input.value);
    if (Number.isFinite(typed)) source.value = typed;
  };
  box.$input.addEventListener('input', onInput, { capture: true });
  box.$input.addEventListener('change', () => {
    if (box.$input.value === '' && withSlider) source.value = undefined;
  });
  box.$input.placeholder = 'auto';
  return box;
}

export function addNumber(gui: GUI, field: Field, source: Cell): Controller[] {
  const forms = formsOf(field);
  const box = addNumberBox(gui, { ...field, ...forms.find(isNumeric) }, source);
  const components = componentsOf(field);
  const split = (): void => {
    source.value = components?.map(() => source.value ?? 1);
  };
  if (components) box.$widget.append(button('…', 'Set each component', split));
  return [box];
}

export const componentsOf = (field: Field): Field[] | undefined =>
  formsOf(field).find(({ prefixItems }) => prefixItems?.every(isNumeric))?.prefixItems;

/** One row, with a box for each component. */
export function addVector(gui: GUI, field: Field, source: Cell): Controller[] {
  const components = componentsOf(field) ?? [];
  const vector = source as Cell<number[] | undefined>;
  const boxes = components.map((component, axis) => {
    const part = cell<unknown>(
      () => vector.value?.[axis],
      (value) => {
        vector.value = (vector.value ?? components.map(leastOf)).with(axis, Number(value));
      },
    );
    return addNumberBox(gui, component, part, false);
  });
  const [first, ...others] = boxes;
  for (const other of others) {
    other.$widget.firstElementChild?.setAttribute('aria-labelledby', first.$name.id);
    first.$widget.append(...other.$widget.children);
    other.domElement.classList.add('emptied');
  }
  return boxes;
}
