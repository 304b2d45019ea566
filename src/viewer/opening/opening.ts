import type { History } from '../keeping/history.ts';
import { readLink } from '../keeping/link.ts';
import { lastSource } from '../keeping/storage.ts';
import type { Workbench } from '../workbench.ts';
import { watchFiles } from './drop.ts';
import { FIRST_EXAMPLE } from './examples.ts';
import { mountGallery } from './gallery.ts';
import { CHANGES_ROUTE } from './manifest.ts';
import { Opener } from './opener.ts';
import { servedSource } from './source.ts';

/** Connects every way to open a scene, and opens the first. */
export async function mountOpening(bench: Workbench, history: History): Promise<void> {
  const { readout } = bench;
  const opener = new Opener(bench, history);
  const served = servedSource();

  /** The address loses the link, so that a reload keeps later edits. */
  async function followLink(): Promise<boolean> {
    const { hash, pathname, search } = location;
    if (!hash) return false;
    window.history.replaceState(null, '', pathname + search);
    try {
      return await opener.openLink(await readLink(hash));
    } catch (error) {
      readout.showError(error);
      return false;
    }
  }

  mountGallery((source) => opener.open(source));
  watchFiles((given) => opener.open(given.then((files) => ({ kind: 'files', files }))));
  addEventListener('hashchange', followLink);
  if (served) new EventSource(CHANGES_ROUTE).addEventListener('message', () => opener.reload());

  if (await followLink()) return;
  // Something shows whatever fails, and the first failure stays on show.
  let failure = readout.errorText;
  for (const source of [await lastSource(), served, { kind: 'example', path: FIRST_EXAMPLE } as const]) {
    if (source && (bench.opened.value || (await opener.open(source)) || !readout.errorText)) break;
    failure ||= readout.errorText;
  }
  if (failure) readout.showError(failure);
}
