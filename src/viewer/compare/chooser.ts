import type { Renderers } from '../renderers.ts';
import type { Store } from '../store.ts';
import { presets, readSide, type Side, type Sides } from './sides.ts';
import { button, part } from './widget/parts.ts';

/** Chooses what is compared: a preset, or any device and settings for each side. */
export class Chooser {
  readonly element = Object.assign(part('select', 'compare-choice'), { ariaLabel: 'What to compare' });
  private choices: Sides[] = [];
  private readonly fields = ['Side A', 'Side B'].map(fieldsOf);
  private readonly fault = Object.assign(part('p', 'compare-fault'), { role: 'alert' });
  private readonly dialog = Object.assign(part('dialog', 'controls compare-custom'), { ariaLabel: 'Compare any two' });

  constructor(
    private readonly sides: Store<Sides>,
    private readonly renderers: Renderers,
  ) {
    this.list();
    sides.subscribe(() => this.list());
    renderers.onReplaced(() => this.list());
    this.element.onchange = () => {
      const chosen = this.choices.at(this.element.selectedIndex);
      if (chosen) this.sides.set(chosen);
      else this.ask();
      this.list();
    };

    const submit = Object.assign(part('button', 'primary', 'Compare these'), { type: 'submit' });
    const form = part(
      'form',
      '',
      part('p', '', 'Give each side any keys of “render”, in JSON. The rest are the scene’s.'),
      ...this.fields.map(({ element }) => element),
      this.fault,
      part(
        'div',
        '',
        button('Cancel', () => this.dialog.close()),
        submit,
      ),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      this.accept();
    };
    this.dialog.append(form);
    document.body.append(this.dialog);
  }

  /** The presets, then the sides on show if they are none of those. */
  private list(): void {
    const offered = presets(this.renderers.gpu !== undefined);
    const current = titleOf(this.sides.value);
    this.choices = offered.map(titleOf).includes(current) ? offered : [...offered, this.sides.value];
    this.element.replaceChildren(...[...this.choices.map(titleOf), 'Other settings…'].map((text) => new Option(text)));
    this.element.selectedIndex = this.choices.map(titleOf).indexOf(current);
  }

  private ask(): void {
    for (const [i, { device, settings }] of this.fields.entries()) {
      device.options[0].disabled = !this.renderers.gpu;
      device.value = this.sides.value[i].device;
      settings.value = JSON.stringify(this.sides.value[i].settings, null, 1).slice(1, -1).replaceAll('\n', '').trim();
    }
    this.fault.textContent = '';
    this.dialog.showModal();
  }

  private accept(): void {
    try {
      const [a, b] = this.fields.map(({ name, device, settings }) =>
        readSide(device.value as Side['device'], settings.value, name),
      );
      this.sides.set([a, b]);
      this.dialog.close();
    } catch (error) {
      this.fault.textContent = (error as Error).message;
    }
  }
}

export const titleOf = ([a, b]: Sides): string => `${a.name} against ${b.name}`;

function fieldsOf(name: string): {
  name: string;
  element: HTMLElement;
  device: HTMLSelectElement;
  settings: HTMLInputElement;
} {
  const device = part('select', '', new Option('GPU', 'gpu'), new Option('CPU', 'cpu'));
  device.ariaLabel = `${name} device`;
  const settings = Object.assign(part('input', ''), {
    ariaLabel: `${name} settings`,
    placeholder: '"method": "path", "samples": 16',
    spellcheck: false,
    autocapitalize: 'off',
  });
  return { name, device, settings, element: part('div', '', name, device, settings) };
}
