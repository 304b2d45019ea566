import { byId } from './dom.ts';

const CONFIRMATION_MS = 5000;

/** The words around the picture. All of it is set as text, since messages quote files. */
export class Readout {
  private readonly notice = byId('notice', HTMLElement);
  private readonly error = byId('error', HTMLElement);
  private readonly progress = byId('progress', HTMLProgressElement);
  private readonly status = byId('status', HTMLElement);
  private warnings = '';
  private errorIsOfDrawing = false;

  constructor() {
    for (const message of [this.notice, this.error]) message.addEventListener('click', () => say(message, ''));
  }

  showNotices(lines: readonly string[]): void {
    say(this.notice, lines.join('\n'));
  }

  /** Those of a frame. They stay until they change, so that a click dismisses them. */
  showWarnings(lines: readonly string[]): void {
    if (lines.join() !== this.warnings) this.showNotices(lines);
    this.warnings = lines.join();
  }

  get errorText(): string {
    return this.error.textContent ?? '';
  }

  showError(error: unknown): void {
    say(this.error, error instanceof Error ? error.message : String(error));
    this.errorIsOfDrawing = false;
  }

  /** Unlike the others, it goes away with the next picture. */
  showDrawingError(error: unknown): void {
    this.showError(error);
    this.errorIsOfDrawing = true;
  }

  clearDrawingError(): void {
    if (this.errorIsOfDrawing) this.clearError();
  }

  clearError(): void {
    say(this.error, '');
  }

  /** A notice that goes away by itself. */
  confirm(words: string): void {
    say(this.notice, words);
    setTimeout(() => this.notice.textContent === words && say(this.notice, ''), CONFIRMATION_MS);
  }

  showStatus(...parts: string[]): void {
    this.status.textContent = parts.join(' · ');
  }

  /** From 0 to 1; nothing hides the bar. */
  showProgress(done?: number | 'unknown'): void {
    this.progress.hidden = done === undefined;
    if (done === 'unknown') this.progress.removeAttribute('value');
    else this.progress.value = done ?? 0;
  }
}

function say(element: HTMLElement, text: string): void {
  element.textContent = text;
  element.hidden = !text;
}
