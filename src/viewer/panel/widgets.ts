import { Controller, GUI } from 'lil-gui';
import { InputError } from '../../errors.ts';
import { textElement } from '../dom.ts';
import './panel.css';

/** Brings controls up to date with the scene. */
export type Refresh = () => void;

export function createGui(container: HTMLElement): GUI {
  const gui = new GUI({ container });
  gui.domElement.classList.add('tweak');
  return gui;
}

/** A row of a panel that holds elements of our own. */
export class Widget extends Controller {
  constructor(
    gui: GUI,
    elements: readonly HTMLElement[],
    private readonly update?: Refresh,
  ) {
    super(gui, {}, 'value', 'widget');
    this.$widget.append(...elements);
    for (const element of elements) if (!element.textContent) element.setAttribute('aria-labelledby', this.$name.id);
  }

  override updateDisplay(): this {
    this.update?.();
    return this;
  }
}

export function button(text: string, title: string, action: () => void): HTMLElement {
  const element = Object.assign(textElement('button', text), { title, onclick: action });
  // A sign needs a name.
  if (text.length === 1) element.ariaLabel = title;
  return element;
}

/** A formula with the word at a fault marked. A caret on the next line would not survive wrapping. */
function marked(formula: string, offset: number): HTMLElement {
  const word = /^([\p{L}\d_.]+|.)/u.exec(formula.slice(offset))?.[0] ?? ' ';
  const line = textElement('samp', formula.slice(0, offset));
  line.append(textElement('mark', word), formula.slice(offset + word.length));
  return line;
}

/** Where a refused edit says why. */
export class Fault {
  readonly element = Object.assign(document.createElement('pre'), { className: 'fault', role: 'alert', hidden: true });

  show(error: unknown): void {
    const key = error instanceof InputError ? error.place.at?.split('.').at(-1) : undefined;
    const cause = error instanceof InputError ? error.reason : String(error);
    const [words, excerpt, caret] = cause.split('\n    ');
    this.element.replaceChildren(key ? `${key}: ${words}` : words);
    if (caret) this.element.append(marked(excerpt, caret.indexOf('^')));
    this.element.hidden = false;
  }

  clear(): void {
    this.element.hidden = true;
  }

  attempt(edit: () => void): void {
    try {
      this.clear();
      edit();
    } catch (error) {
      this.show(error);
    }
  }
}
