import './check.css';
import { button, part } from '../compare/widget/parts.ts';
import { checkGpu } from './run.ts';

/** Runs the check in a dialog. Closing it, by any means, cancels. */
export async function showCheck(): Promise<void> {
  const report = Object.assign(part('textarea', ''), { readOnly: true, ariaLabel: 'Report' });
  const progress = Object.assign(part('progress', ''), { value: 0 });
  const status = Object.assign(part('p', '', 'Finding the adapter…'), { role: 'status' });
  const close = button('Cancel', () => dialog.close());
  const copy = Object.assign(button('Copy report', copyReport), { className: 'primary', disabled: true });
  const heading = part('h2', '', 'Check this GPU');
  const dialog = part('dialog', 'controls check', heading, report, progress, part('div', '', status, close, copy));
  const closed = new AbortController();
  dialog.ariaLabel = heading.textContent;
  dialog.onclose = () => {
    closed.abort();
    dialog.remove();
  };
  document.body.appendChild(dialog).showModal();

  function show(text: string, words: string): void {
    report.value = text;
    report.scrollTop = report.scrollHeight;
    status.textContent = words;
  }

  async function copyReport(): Promise<void> {
    try {
      await navigator.clipboard.writeText(report.value);
      status.textContent = 'The report is copied.';
    } catch {
      report.select();
      status.textContent = 'The browser does not let the page copy. The report is selected for you.';
    }
  }

  try {
    const text = await checkGpu({
      signal: closed.signal,
      onStep(soFar, step, done) {
        show(soFar, `${step}…`);
        progress.value = done;
      },
    });
    show(text, 'Done. Nothing was sent anywhere.');
    copy.disabled = false;
  } catch (error) {
    show(`The check could not run: ${(error as Error).message}`, '');
  }
  progress.hidden = true;
  close.textContent = 'Close';
}
