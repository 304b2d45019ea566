import { indentWithTab } from '@codemirror/commands';
import { bracketMatching, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Transaction } from '@codemirror/state';
import { oneDarkHighlightStyle } from '@codemirror/theme-one-dark';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { minimalSetup } from 'codemirror';
import type { TextFault } from './typed.ts';

/** CodeMirror's own JSON mode knows no comments. */
const jsonWithComments = StreamLanguage.define<{ inComment: boolean }>({
  startState: () => ({ inComment: false }),
  token(stream, state) {
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.match(/^\/\/.*/)) return 'comment';
    if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return stream.match(/^\s*:/, false) ? 'labelName' : 'string';
    if (stream.match(/^-?\d[\d.e+-]*/i)) return 'number';
    if (stream.match(/^(true|false|null)/)) return 'atom';
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: '//' } },
});

/** A CodeMirror editor, and the little that the Text tab needs of it. */
export class CodeEditor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly onTyped: () => void,
  ) {
    this.view = new EditorView({ parent });
    this.open('');
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(doc: string): void {
    const extensions = [
      minimalSetup,
      lineNumbers(),
      bracketMatching(),
      keymap.of([indentWithTab]),
      jsonWithComments,
      syntaxHighlighting(oneDarkHighlightStyle),
      EditorView.lineWrapping,
      EditorView.darkTheme.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'Scene file' }),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((step) => step.docChanged && !step.annotation(Transaction.remote))) this.onTyped();
      }),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
  }

  /** Replaces only the stretch that differs, so that the cursor and the scroll stay. */
  show(text: string): void {
    const old = this.text;
    if (text === old) return;
    const shorter = Math.min(old.length, text.length);
    let from = 0;
    let tail = 0;
    while (from < shorter && old[from] === text[from]) from++;
    while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
      annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
    });
  }

  mark(fault?: TextFault): void {
    const marks = fault ? [{ ...this.rangeOf(fault), severity: 'error' as const, message: fault.message }] : [];
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(fault: TextFault): void {
    this.view.dispatch({ selection: { anchor: this.rangeOf(fault).from }, scrollIntoView: true });
    this.view.focus();
  }

  /** The token that starts at a fault. */
  private rangeOf({ line, column }: TextFault): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    const start = Math.min(column - 1, text.length);
    const token = /^("[^"]*"|[\w.+-]+|.)?/.exec(text.slice(start))?.[0] ?? '';
    return { from: from + start, to: from + start + token.length };
  }
}
