import { loadSolids } from '../../prepare/csg.ts';
import { byId } from '../dom.ts';
import { sceneCell, withAssets } from '../panel/cells.ts';
import { button, Fault } from '../panel/widgets.ts';
import type { Workbench } from '../workbench.ts';
import { CodeEditor } from './code.ts';
import { textOf } from './text.ts';
import { faultIn, namesNewFiles, readTyped, type TextFault, withTyped } from './typed.ts';
import './editor.css';

/** Milliseconds without a key press, after which the text is read. */
const PAUSE = 300;
/** Milliseconds between updates of the text while the scene keeps changing. */
const LAG = 100;

/** The Text tab: the scene file, in step with the scene both ways. */
export class SceneEditor {
  private readonly code: CodeEditor;
  private readonly complaint = new Fault();
  private readonly bar = Object.assign(document.createElement('div'), { id: 'text-fault', hidden: true });
  private fault?: TextFault;
  /** The text as it was when it last matched the scene. If the editor's differs, that is a draft, and is kept. */
  private agreed = '';
  private reading?: ReturnType<typeof setTimeout>;
  private writing?: ReturnType<typeof setTimeout>;

  constructor(private readonly bench: Workbench) {
    const container = byId('tab-text', HTMLElement);
    const frame = container.appendChild(Object.assign(document.createElement('div'), { id: 'scene-text' }));
    this.code = new CodeEditor(frame, () => {
      clearTimeout(this.reading);
      this.reading = setTimeout(() => this.read(), PAUSE);
    });
    const actions = Object.assign(document.createElement('div'), { className: 'controls' });
    actions.append(
      button('Show', 'Go to the fault', () => this.fault && this.code.goTo(this.fault)),
      button('Discard', 'Go back to the text of the scene on show', () => this.restart()),
    );
    this.bar.append(this.complaint.element, actions);
    frame.append(this.bar);

    for (const store of [bench.scene, bench.text]) store.subscribe(() => this.writeSoon());
    bench.tab.subscribe(() => this.write());
    bench.opened.subscribe(() => this.restart());
    this.restart();
  }

  private currentText(): string {
    const { scene, text } = this.bench;
    return textOf(scene.value, text.value).replace(/\r\n?/g, '\n');
  }

  private restart(): void {
    clearTimeout(this.reading);
    this.agreed = this.currentText();
    this.code.open(this.agreed);
    this.report();
  }

  private writeSoon(): void {
    this.writing ??= setTimeout(() => {
      this.writing = undefined;
      this.write();
    }, LAG);
  }

  private write(): void {
    if (this.bench.tab.value !== 'text' || this.code.text !== this.agreed) return;
    this.agreed = this.currentText();
    this.code.show(this.agreed);
  }

  private async read(): Promise<void> {
    const { scene, opened, text, readout } = this.bench;
    const typed = this.code.text;
    try {
      const keys = readTyped(typed);
      const completed = namesNewFiles(keys, scene.value.assets) ? await opened.value?.complete(keys) : undefined;
      await loadSolids(keys);
      if (this.code.text !== typed) return;
      withAssets(completed?.assets, () => {
        sceneCell(scene).value = withTyped(scene.value, keys, this.agreed);
      });
      if (completed?.assets) readout.showNotices([...completed.assets.warnings]);
      this.agreed = typed;
      text.set(typed);
      this.report();
      this.write();
    } catch (error) {
      if (this.code.text === typed) this.report(faultIn(typed, error));
    }
  }

  private report(fault?: TextFault): void {
    this.fault = fault;
    this.code.mark(fault);
    this.bar.hidden = !fault;
    if (fault) this.complaint.show(`Line ${fault.line}: ${fault.message}`);
  }
}
