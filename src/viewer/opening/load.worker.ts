import { expose } from 'comlink';
import { InputError } from '../../errors.ts';
import { fileName } from '../../formats/names.ts';
import { decodeText } from '../../formats/text.ts';
import { openBundle } from '../../load/bundle.ts';
import { isSceneFile } from '../../load/kinds.ts';
import { Loader } from '../../load/loader.ts';
import type { FileSource } from '../../platform.ts';
import type { Scene } from '../../scene/scene.ts';
import type { SceneFile } from '../../scene/schema/scene.ts';
import { BUNDLED } from './examples.ts';
import { MANIFEST_ROUTE, type Manifest, servedAt } from './manifest.ts';
import type { Source } from './source.ts';

export interface Loaded {
  readonly scene: Scene;
  readonly location: string;
  readonly text?: string;
}

/** `keys` take the place of the file's own. */
async function load(source: Source, keys: SceneFile | undefined, onStep: (step: string) => void): Promise<Loaded> {
  const { files, location } = await reach(source);
  let text: string | undefined;
  const loader = new Loader({
    resolve: files.resolve,
    async read(file) {
      const bytes = await files.read(file);
      onStep(`Reading ${fileName(file)}, ${(bytes.length / 1e6).toFixed(1)} MB…`);
      if (file === location && isSceneFile(file)) text = decodeText(bytes);
      return bytes;
    },
  });
  const written = keys ? { keys, location, placeOf: (at?: string) => ({ at }) } : await loader.open(location);
  return { scene: await loader.complete(written), location, text };
}

async function reach(source: Source): Promise<{ files: FileSource; location: string }> {
  if (source.kind === 'files') return openBundle(source.files);
  if (source.kind === 'example') {
    const files: FileSource = {
      resolve: (path, from) => decodeURIComponent(new URL(path, `file:///${from}`).pathname).slice(1),
      read: (file) => fetchFile(file, BUNDLED.get(file)),
    };
    return { files, location: source.path };
  }
  const { location, links, readable }: Manifest = JSON.parse(decodeText(await fetchFile(source.path, MANIFEST_ROUTE)));
  const files: FileSource = {
    resolve: (path, from) => links.find((link) => link.path === path && link.from === from)?.location ?? path,
    read: (file) => fetchFile(file, readable.includes(file) ? servedAt(readable.indexOf(file)) : undefined),
  };
  return { files, location };
}

async function fetchFile(file: string, address: string | undefined): Promise<Uint8Array> {
  if (!address) throw new InputError('no such file', { file });
  const response = await fetch(address).catch(() => undefined);
  if (!response) throw new InputError('the server does not answer', { file });
  if (!response.ok) throw new InputError(`the server answered ${response.status}`, { file });
  return new Uint8Array(await response.arrayBuffer());
}

export type Load = typeof load;

expose(load);
