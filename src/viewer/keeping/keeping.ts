import { sameItems } from '../../prepare/memo.ts';
import { onShortcut } from '../chrome.ts';
import { byId } from '../dom.ts';
import { chosenIn } from '../opening/chosen.ts';
import { keysOf, type Workbench } from '../workbench.ts';
import type { History } from './history.ts';
import { keepEdits, keepPictures } from './storage.ts';

const QUIET_MS = 500;

export function mountUndo({ scene, opened, text, addMenuItem }: Workbench, history: History): void {
  const [undo, redo] = [byId('undo', HTMLButtonElement), byId('redo', HTMLButtonElement)];
  undo.addEventListener('click', () => history.undo());
  redo.addEventListener('click', () => history.redo());
  history.depths.subscribe(() => {
    undo.disabled = history.depths.value.done === 0;
    redo.disabled = history.depths.value.undone === 0;
  });
  onShortcut(({ key, shiftKey, ctrlKey, metaKey }) => {
    if (!(ctrlKey || metaKey) || !/^[zy]$/i.test(key)) return false;
    history[shiftKey || key === 'y' ? 'redo' : 'undo']();
    return true;
  });
  addMenuItem('more', 'Revert to the file', () => {
    text.set(opened.value?.text);
    scene.set(opened.value?.scene ?? scene.value);
  });
}

/** Stores the edits when they pause, when another scene opens, and as the page goes. */
export function mountAutosave({ scene, opened, text, readout }: Workbench): void {
  let unsaved: (() => boolean) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasWarned = false;
  let savedPictures: unknown[] = [];

  function warnUnless(isKept: boolean): void {
    if (!isKept && !hasWarned) readout.showNotices(['This browser does not keep the edits. Export the scene file.']);
    hasWarned ||= !isKept;
  }

  function save(): void {
    warnUnless(unsaved?.() ?? true);
    unsaved = undefined;
  }

  function note(): void {
    const [file, keys, written] = [opened.value, keysOf(scene.value), text.value];
    if (!file) return;
    // A closing page cannot wait for IndexedDB, so these go at once.
    const pictures = chosenIn(scene.value);
    if (!sameItems([file, ...pictures], savedPictures)) void keepPictures(file.source, pictures).then(warnUnless);
    savedPictures = [file, ...pictures];
    unsaved = () => {
      const base = JSON.stringify(keysOf(file.scene));
      const isEdited = JSON.stringify(keys) !== base || written !== file.text || pictures.length > 0;
      return keepEdits(file.source, isEdited ? { base, keys, text: written } : undefined);
    };
    clearTimeout(timer);
    timer = setTimeout(save, QUIET_MS);
  }

  // Opening sets the three stores in turn, and only the last state is one scene's.
  for (const store of [scene, text, opened]) store.subscribe(() => queueMicrotask(note));
  opened.subscribe(save);
  addEventListener('pagehide', save);
  document.addEventListener('visibilitychange', save);
}
