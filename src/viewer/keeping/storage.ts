// What outlasts a reload. Edits are small and must be written as the page closes, so they go to localStorage.
// Dropped and chosen files are large, and go to IndexedDB. A browser may refuse either; the viewer then works without.

import { createStore, del, get, set } from 'idb-keyval';
import type { SceneFile } from '../../scene/schema/scene.ts';
import { checkScene } from '../../scene/validate.ts';
import { EXAMPLES } from '../opening/examples.ts';
import { idOf, type Source, servedSource } from '../opening/source.ts';

const EDITS = 'twinray:v1:edits:';
const PICTURES = 'pictures:';
const LAST = 'twinray:v1:last';
/** A larger drop would take longer to copy than to drop again. */
const MOST_KEPT_BYTES = 2 ** 28;

export interface Edits {
  /** The JSON of the keys that the file had. */
  readonly base: string;
  readonly keys: SceneFile;
  readonly text?: string;
}

const files = (): ReturnType<typeof createStore> => createStore('twinray', 'v1');
const bytesOf = (blobs: readonly Blob[]): number => blobs.reduce((sum, { size }) => sum + size, 0);

export function keptEdits(source: Source): Edits | undefined {
  try {
    const edits: Edits = JSON.parse(localStorage.getItem(EDITS + idOf(source)) ?? '');
    return { ...edits, keys: checkScene(edits.keys) };
  } catch {
    return undefined;
  }
}

/** False if the browser refuses. Each tab remembers which scene it shows. */
export function keepEdits(source: Source, edits: Edits | undefined): boolean {
  try {
    sessionStorage.setItem(LAST, JSON.stringify([servedSource()?.path, idOf(source)]));
    if (edits) localStorage.setItem(EDITS + idOf(source), JSON.stringify(edits));
    else localStorage.removeItem(EDITS + idOf(source));
    return true;
  } catch {
    return false;
  }
}

/** Only the latest drop is kept. */
export async function keepFiles(source: Source & { kind: 'files' }): Promise<void> {
  try {
    await set('dropped', bytesOf(Object.values(source.files)) <= MOST_KEPT_BYTES ? source : undefined, files());
  } catch {
    // The edits still come back when the same files are dropped again.
  }
}

/** Those that were chosen for a scene's edits. False if they are too large, or the browser refuses. */
export async function keepPictures(source: Source, pictures: readonly File[]): Promise<boolean> {
  const key = PICTURES + idOf(source);
  if (bytesOf(pictures) > MOST_KEPT_BYTES) return false;
  try {
    await (pictures.length > 0 ? set(key, pictures, files()) : del(key, files()));
    return true;
  } catch {
    return pictures.length === 0;
  }
}

export async function keptPictures(source: Source): Promise<File[]> {
  try {
    return (await get<File[]>(PICTURES + idOf(source), files())) ?? [];
  } catch {
    return [];
  }
}

export async function keptSource(id: string): Promise<Source | undefined> {
  const examples = EXAMPLES.map((path): Source => ({ kind: 'example', path }));
  const known = [servedSource(), ...examples].find((source) => source && idOf(source) === id);
  try {
    const source = known ?? (await get<Source>('dropped', files()));
    return source && idOf(source) === id ? source : undefined;
  } catch {
    return undefined;
  }
}

/** What this tab showed, unless the server has been given another file since. */
export async function lastSource(): Promise<Source | undefined> {
  try {
    const [served, id] = JSON.parse(sessionStorage.getItem(LAST) ?? '');
    return (served ?? undefined) === servedSource()?.path ? await keptSource(id) : undefined;
  } catch {
    return undefined;
  }
}
