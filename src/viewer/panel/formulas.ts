import type { GUI } from 'lil-gui';
import { InputError } from '../../errors.ts';
import type { FormulaKeys } from '../../scene/schema/formulas.ts';
import { type Path, pathOf, startsWith, valueAt, withValueAt } from '../paths.ts';
import { type Cell, cellAt } from './cells.ts';
import { Row } from './row.ts';
import { button, Fault, type Refresh, Widget } from './widgets.ts';

/** The keys that are edited along with the formulas. */
export const FORMULA_KEYS = ['let', 'parameters'];

/** Each new formula compiles a shader, so it waits for a pause in the typing. */
const PAUSE = 250;
const RANGES: Path = ['u', 'v'];
const UNIT_RANGE = [0, 1];

/** Text fields for an object's formulas and macros, and a slider for each of its parameters. */
export function addFormulas(gui: GUI, object: Cell, keys: readonly string[]): Refresh {
  const mark = gui.$children.appendChild(document.createComment(''));
  let shown: { layout: string; editor: FormulaEditor } | undefined;
  return () => {
    const { let: macros = {}, parameters = {} } = object.value as FormulaKeys;
    const paths = [...Object.keys(macros).map((name) => ['let', name]), ...keys.flatMap(partsOf)];
    const limits = Object.entries(parameters).map(([name, given]) => [name, { ...Object(given), value: 0 }]);
    const layout = JSON.stringify([paths, limits]);
    if (layout !== shown?.layout) {
      const drafts = shown?.editor.drafts ?? new Map();
      shown?.editor.gui.destroy();
      shown = { layout, editor: new FormulaEditor(gui.addFolder(''), object, paths, drafts) };
      mark.before(shown.editor.gui.domElement);
    }
    shown.editor.refresh();
  };

  function partsOf(key: string): Path[] {
    const value = valueAt(object.value, [key]) ?? (RANGES.includes(key) ? UNIT_RANGE : '');
    return Array.isArray(value) ? value.map((_, i) => [key, i]) : [[key]];
  }
}

/** Text that has not entered the scene, and the formula that it would replace. */
interface Draft {
  readonly text: string;
  readonly replaces: string;
}

interface FormulaField {
  readonly path: Path;
  readonly input: HTMLTextAreaElement;
  readonly fault: Fault;
}

class FormulaEditor {
  private readonly fields: FormulaField[];
  private readonly sliders: Row[];
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    readonly gui: GUI,
    private readonly object: Cell,
    paths: readonly Path[],
    /** By path. They are tried together, since one may need another. */
    readonly drafts: Map<string, Draft>,
  ) {
    gui.domElement.classList.add('formulas');
    this.sliders = Object.keys((object.value as FormulaKeys).parameters ?? {}).map((name) => this.addSlider(name));
    this.fields = paths.map((path) => this.addField(path));
    this.addNaming();
  }

  refresh(): void {
    for (const slider of this.sliders) slider.refresh();
    for (const { path, input, fault } of this.fields) {
      const formula = this.formulaAt(path);
      if (this.drafts.get(path.join())?.replaces !== formula) this.drafts.delete(path.join());
      const draft = this.drafts.get(path.join());
      if (!draft) mark(input, fault);
      // "1." stays as it is typed, though the scene holds 1.
      const isTyping = document.activeElement === input && String(formulaOf(input.value)) === formula;
      const text = draft?.text ?? formula;
      if (input.value !== text && !isTyping) input.value = text;
    }
  }

  private formulaAt(path: Path): string {
    return String(valueAt(this.object.value, path) ?? path[1]);
  }

  private addField(path: Path): FormulaField {
    const input = Object.assign(document.createElement('textarea'), { rows: 1, spellcheck: false });
    input.autocapitalize = 'off';
    const field = { path, input, fault: new Fault() };
    new Widget(this.gui, [input]).name(labelAt(path));
    this.gui.$children.append(field.fault.element);
    input.addEventListener('input', () => {
      this.drafts.set(path.join(), { text: input.value, replaces: this.formulaAt(path) });
      clearTimeout(this.timer);
      this.timer = setTimeout(() => input.isConnected && this.submit(field), PAUSE);
    });
    input.addEventListener('change', () => input.isConnected && this.submit(field));
    input.addEventListener('keydown', (event) => {
      if (event.key === 'Enter') {
        event.preventDefault();
        this.submit(field);
      }
      if (event.key !== 'Escape') return;
      this.drafts.delete(path.join());
      this.refresh();
    });
    return field;
  }

  private withDrafts(object: unknown): unknown {
    return this.fields.reduce((edited, { path }) => {
      const draft = this.drafts.get(path.join());
      if (!draft) return edited;
      const whole = valueAt(edited, [path[0]]) ?? UNIT_RANGE;
      return withValueAt(edited, [path[0]], withValueAt(whole, path.slice(1), formulaOf(draft.text)));
    }, object);
  }

  private submit(edited: FormulaField): void {
    clearTimeout(this.timer);
    if (this.drafts.size === 0) return;
    for (const { input, fault } of this.fields) mark(input, fault);
    try {
      this.object.value = this.withDrafts(this.object.value);
      this.drafts.clear();
    } catch (error) {
      const place = pathOf((error instanceof InputError && error.place.at) || '');
      const { input, fault } = this.fields.find(({ path }) => startsWith(place.slice(-path.length), path)) ?? edited;
      mark(input, fault, error);
    }
  }

  private addSlider(name: string): Row {
    const given = (this.object.value as FormulaKeys).parameters?.[name] ?? 0;
    const { value, min, max } = typeof given === 'number' ? { value: given, min: undefined, max: undefined } : given;
    const reach = Math.abs(value) || 1;
    const path = typeof given === 'number' ? ['parameters', name] : ['parameters', name, 'value'];
    return new Row(this.gui, {
      key: 'parameter',
      label: name,
      field: { type: 'number', slider: [min ?? value - reach, max ?? value + reach] },
      source: cellAt(this.object, path),
    });
  }

  /** A new parameter may be just what a draft lacks. */
  private addNaming(): void {
    const input = Object.assign(document.createElement('input'), { type: 'text', placeholder: 'New parameter' });
    const fault = new Fault();
    const add = (): void =>
      fault.attempt(() => {
        const path = ['parameters', input.value.trim()];
        if (valueAt(this.object.value, path) !== undefined) throw new InputError('that name is taken');
        const extended = withValueAt(this.object.value, path, 1);
        try {
          this.object.value = this.withDrafts(extended);
        } catch {
          this.object.value = extended;
        }
      });
    input.addEventListener('keydown', ({ key }) => key === 'Enter' && add());
    new Widget(this.gui, [input, button('+', 'Add the parameter', add)]).name('');
    input.removeAttribute('aria-labelledby');
    this.gui.$children.append(fault.element);
  }
}

function mark(input: HTMLElement, fault: Fault, error?: unknown): void {
  input.ariaInvalid = String(error !== undefined);
  if (error === undefined) fault.clear();
  else fault.show(error);
}

const formulaOf = (text: string): string | number => (/^-?\d{1,15}(\.\d*)?$/.test(text) ? Number(text) : text);

function labelAt([key, part]: Path): string {
  if (typeof part === 'string') return `let ${part}`;
  if (part === undefined) return String(key);
  return RANGES.includes(key) ? `${key} ${['from', 'to'][part]}` : ['red', 'green', 'blue'][part];
}
