import type { Controller, GUI } from 'lil-gui';
import { type Cell, cell } from './cells.ts';
import { type Control, controlFor } from './controls.ts';
import type { Field } from './fields.ts';
import { button, Fault } from './widgets.ts';

export interface RowSpec {
  readonly key: string;
  readonly label: string;
  readonly field: Field;
  readonly source: Cell;
  /** Whether the scene gives the value, so that it can be taken back. */
  readonly isGiven?: () => boolean;
}

/** The control of one key. It is replaced only when the value takes another form, so a drag or the focus is kept. */
export class Row {
  private readonly fault = new Fault();
  private readonly guarded: Cell;
  private readonly reset: HTMLElement;
  private control?: Control;
  private controllers: Controller[] = [];
  private shown?: { value: unknown; applies: boolean };

  constructor(
    private readonly gui: GUI,
    private readonly spec: RowSpec,
  ) {
    gui.$children.append(this.fault.element);
    this.guarded = cell(
      () => spec.source.value,
      (value) =>
        this.fault.attempt(() => {
          spec.source.value = value;
        }),
    );
    this.reset = button('×', `Reset ${spec.label.toLowerCase()}`, () => {
      this.guarded.value = undefined;
    });
    this.reset.className = 'reset';
  }

  /** Puts an element where the row is. */
  place(element: HTMLElement): void {
    this.fault.element.before(element);
  }

  refresh(applies = true): void {
    const { key, field, source, isGiven } = this.spec;
    const { value } = source;
    // Not when the box loses the focus: the rows below would move from under the click.
    this.fault.clear();
    this.reset.hidden = !isGiven?.();
    if (this.shown?.applies === applies && this.shown.value === value) return;
    this.shown = { value, applies };
    const control = controlFor(key, field, value);
    if (control !== this.control) this.build(control);
    for (const controller of this.controllers) controller.show(applies).updateDisplay();
  }

  private build(control: Control | undefined): void {
    const { label, field } = this.spec;
    for (const controller of this.controllers) controller.destroy();
    this.control = control;
    this.controllers = control?.(this.gui, field, this.guarded, this.fault) ?? [];
    for (const { domElement } of this.controllers) {
      domElement.title = field.description ?? '';
      this.place(domElement);
    }
    this.controllers.at(0)?.name(label).$widget.before(this.reset);
  }
}
