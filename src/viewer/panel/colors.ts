import type { Controller, GUI } from 'lil-gui';
import { largest, map, scale, type Vec3 } from '../../geometry/vec3.ts';
import { linearToSrgb, srgbToLinear } from '../../image/srgb.ts';
import { toLinear } from '../../scene/color.ts';
import { PALETTES } from '../../scene/palettes.ts';
import { type Color, color } from '../../scene/schema/values.ts';
import { valueAt } from '../paths.ts';
import { type Cell, cell } from './cells.ts';
import { type Field, formsOf } from './fields.ts';
import { addNumberBox } from './numbers.ts';
import { button, Widget } from './widgets.ts';

function hexOf(linear: Vec3): string {
  const bytes = map(linear, (channel) => Math.round(255 * linearToSrgb(Math.min(channel, 1))));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

const short = (linear: Vec3): Vec3 => map(linear, (channel) => Number(channel.toPrecision(4)));

/** Runs after each update of a controller's display. */
function afterUpdate(controller: Controller, update: () => void): Controller {
  const original = controller.updateDisplay.bind(controller);
  controller.updateDisplay = () => {
    original();
    update();
    return controller;
  };
  return controller;
}

/** A picker holds only sRGB up to white, so light that is brighter gets a strength as well. */
export function addColor(gui: GUI, field: Field, source: Cell): Controller[] {
  const linear = (): Vec3 => toLinear(color.safeParse(source.value).data ?? 0);
  const gain = (): number => Math.max(1, largest(linear()));
  const tint = cell(
    () => hexOf(scale(linear(), 1 / gain())),
    (hex) => {
      source.value = gain() > 1 ? short(scale(toLinear(hex), gain())) : hex;
    },
  );
  const strength = cell<unknown>(
    () => largest(linear()),
    (value) => {
      // At 0 the tint would be lost, on the way to typing 0.5.
      if (Number(value) > 0) source.value = short(scale(linear(), Number(value) / largest(linear())));
    },
  );

  const picker = gui.addColor(tint, 'value');
  const text = picker.$widget.querySelector<HTMLInputElement>('input[type=text]');
  text?.setAttribute('aria-labelledby', picker.$name.id);
  afterUpdate(picker, () => {
    const isUnset = !color.safeParse(source.value).success;
    picker.domElement.classList.toggle('unset', isUnset);
    if (text && isUnset && document.activeElement !== text) Object.assign(text, { value: '', placeholder: 'auto' });
  });

  const box = addNumberBox(gui, { minimum: srgbToLinear(1 / 255) }, strength).name('Strength');
  box.domElement.classList.add('minor');
  let isLight = false;
  afterUpdate(box, () => {
    isLight ||= largest(linear()) > (field.default === 0 ? 0 : 1);
    box.domElement.classList.toggle('emptied', !isLight || largest(linear()) === 0);
  });
  if (!formsOf(field).some((form) => form.const === 'transparent')) return [picker, box];

  const isClear = cell(
    () => source.value === 'transparent',
    (clear) => {
      source.value = clear ? 'transparent' : undefined;
    },
  );
  return [picker, box, gui.add(isClear, 'value').name('Transparent')];
}

/** A palette's name, or a list of swatches that starts as the palette last chosen. */
export function addPalette(gui: GUI, field: Field, source: Cell): Controller[] {
  const colors = (): readonly Color[] => (Array.isArray(source.value) ? source.value : []);
  const name = cell(
    () => (Array.isArray(source.value) ? 'custom' : String(source.value)),
    (chosen) => {
      source.value = chosen === 'custom' ? (valueAt(PALETTES, [String(source.value)]) ?? PALETTES['grey-4']) : chosen;
    },
  );
  const names = formsOf(field).flatMap((form) => form.enum ?? []);
  const choice = gui.add(name, 'value', [...names, 'custom']);

  const swatches: HTMLInputElement[] = [];
  const more = button('+', 'Add a colour', () => {
    source.value = [...colors(), '#ffffff'];
  });
  const fewer = button('−', 'Remove the last colour', () => {
    source.value = colors().length > 1 ? colors().slice(0, -1) : undefined;
  });
  const list: Widget = new Widget(gui, [more, fewer], () => {
    for (const spare of swatches.splice(colors().length)) spare.remove();
    for (const [i, entry] of colors().entries()) {
      swatches[i] ??= list.$widget.insertBefore(swatch(i), more);
      swatches[i].value = hexOf(toLinear(entry));
    }
    list.domElement.classList.toggle('emptied', swatches.length === 0);
  });
  function swatch(index: number): HTMLInputElement {
    const input = Object.assign(document.createElement('input'), { type: 'color', ariaLabel: `Colour ${index + 1}` });
    input.addEventListener('input', () => {
      source.value = colors().with(index, input.value);
    });
    return input;
  }
  list.name('Colours').domElement.classList.add('minor', 'swatches');
  return [choice, list];
}
