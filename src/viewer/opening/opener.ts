import { fileName } from '../../formats/names.ts';
import type { Scene } from '../../scene/scene.ts';
import { byId, labelOf } from '../dom.ts';
import { withPoseOf } from '../keeping/changes.ts';
import type { History } from '../keeping/history.ts';
import type { Link } from '../keeping/link.ts';
import { adoptOutlook } from '../keeping/outlook.ts';
import { keepFiles, keptEdits, keptPictures, keptSource } from '../keeping/storage.ts';
import { keysOf, type Opened, stemOf, type Workbench } from '../workbench.ts';
import { readChosen } from './chosen.ts';
import { EXAMPLES } from './examples.ts';
import { openSource } from './load.ts';
import { idOf, type Source, servedSource } from './source.ts';

/** Puts scenes on the workbench. One that fails to load shows its message, and leaves the last in place. */
export class Opener {
  private loading?: AbortController;
  /** A link to a model that this browser does not have yet. */
  private waiting?: Link;

  constructor(
    private readonly bench: Workbench,
    private readonly history: History,
  ) {}

  /** With the edits that it had when it was last open. */
  open(source: Source | Promise<Source>): Promise<boolean> {
    return this.load(source, async (opened) => {
      const link = this.waiting && fileName(this.waiting.path) === opened.name ? this.waiting : undefined;
      if (link) this.waiting = undefined;
      return this.start(opened, link);
    });
  }

  async openLink(link: Link): Promise<boolean> {
    const known = await sourceOf(link);
    // Without its file, the link's own keys are the scene.
    const files = { [`${fileName(link.path).replace(/\.\w+$/, '')}.json`]: new Blob([JSON.stringify(link.keys)]) };
    if (await this.load(known ?? { kind: 'files', files }, (opened) => this.start(opened, link))) return true;
    if (!known) this.waiting = link;
    if (!known) this.bench.readout.showError(`A link holds no models. Drop ${fileName(link.path)} and its files here.`);
    return false;
  }

  /** Takes a file that changed on disk. The view stays unless the file's camera changed, and Undo goes back. */
  async reload(): Promise<void> {
    const { scene, opened, text } = this.bench;
    const before = opened.value;
    if (before?.source.kind !== 'served') return;
    await this.load(before.source, async (now) => () => {
      const sameCamera = JSON.stringify(now.scene.camera) === JSON.stringify(before.scene.camera);
      text.set(now.text);
      scene.set(sameCamera ? withPoseOf(scene.value, now.scene) : now.scene);
      opened.set(now);
    });
  }

  /** `arrange` may take time, and gives the step that changes the page. */
  private async load(
    source: Source | Promise<Source>,
    arrange: (opened: Opened) => Promise<() => void>,
  ): Promise<boolean> {
    const { readout, stage } = this.bench;
    this.loading?.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    stage.setBusy('loading', true);
    readout.showProgress('unknown');
    try {
      const opened = await openSource(await source, { signal, onStep: (step) => readout.showStatus(step) });
      const show = await arrange(opened);
      signal.throwIfAborted();
      readout.clearError();
      readout.showNotices(opened.scene.assets?.warnings ?? []);
      show();
      return true;
    } catch (error) {
      if (!signal.aborted) readout.showError(error);
      return false;
    } finally {
      if (!signal.aborted) {
        readout.showStatus();
        readout.showProgress();
        stage.setBusy('loading', false);
      }
    }
  }

  /** Edits that a link or a changed file displaces lie one Undo back. */
  private async start(opened: Opened, link?: Link): Promise<() => void> {
    const { bench, history } = this;
    const kept = keptEdits(opened.source);
    const chosen = kept && (await readChosen(await keptPictures(opened.source)));
    const edited = kept && (await opened.complete(kept.keys, chosen).catch(() => undefined));
    const isCurrent = kept?.base === JSON.stringify(keysOf(opened.scene));
    const resumed: Scene = (isCurrent && edited) || opened.scene;
    const shown = link ? await opened.complete(link.keys, chosen) : resumed;
    if (opened.source.kind === 'files') await keepFiles(opened.source);
    return () => {
      const label = opened.source.kind === 'example' ? labelOf(stemOf(opened)) : opened.name;
      byId('scenes', HTMLButtonElement).textContent = label;
      document.title = `${label} · twinray`;
      bench.picked.set(undefined);
      bench.text.set((isCurrent && kept.text) || opened.text);
      bench.scene.set(shown);
      bench.opened.set(opened);
      if (link) adoptOutlook(bench, link);
      history.restart(edited ? [opened.scene, edited] : [opened.scene]);
      if (edited && !isCurrent) bench.readout.confirm('The file has changed. Undo brings back your earlier edits.');
    };
  }
}

/** Where this browser can find the files that a link was made from. */
async function sourceOf({ kind, path }: Link): Promise<Source | undefined> {
  if (kind === 'example') return EXAMPLES.includes(path) ? { kind, path } : undefined;
  const candidates = [servedSource(), await keptSource(idOf({ kind: 'files', path }))];
  return candidates.find((source) => source && fileName(source.path ?? '') === fileName(path));
}
