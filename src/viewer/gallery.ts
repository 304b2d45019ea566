import { InputError } from '../errors.ts';
import { loadFrom } from '../load.ts';
import type { FileSource } from '../platform.ts';
import type { Scene } from '../scene/scene.ts';
import { labelOf } from './dom.ts';
import { MANIFEST_ID, type Manifest, servedAt } from './manifest.ts';

/** A scene that the page can open. */
export interface Entry {
  /** Names its saved pictures. */
  readonly name: string;
  readonly label: string;
  load(): Promise<Scene>;
}

const FIRST_EXAMPLE = 'shading';

const bundled = import.meta.glob<string>(['/scenes/**/*', '!**/*.md'], {
  query: '?url&no-inline',
  import: 'default',
  eager: true,
});

/** The file that `twinray view` was given, if any, then the examples. */
export function listScenes(): Entry[] {
  const manifest = document.getElementById(MANIFEST_ID)?.textContent;
  return [...(manifest ? [servedEntry(JSON.parse(manifest))] : []), ...examples()];
}

function examples(): Entry[] {
  const files: FileSource = {
    resolve: (path, from) => decodeURIComponent(new URL(path, `file://${from}`).pathname),
    read: (location) => fetchFile(location, bundled[location]),
  };
  const rank = ({ name }: Entry): number => (name.startsWith(FIRST_EXAMPLE) ? 0 : 1);
  return Object.keys(bundled)
    .flatMap((location) => {
      const name = /^\/scenes\/(?:formulas\/)?([^/.]+)\.json$/.exec(location)?.[1];
      return name ? [{ name, label: labelOf(name), load: () => loadFrom(files, location) }] : [];
    })
    .sort((a, b) => rank(a) - rank(b));
}

function servedEntry({ name, location, links, readable }: Manifest): Entry {
  const files: FileSource = {
    resolve: (path, from) => links.find((link) => link.path === path && link.from === from)?.location ?? path,
    read: (file) => fetchFile(file, readable.includes(file) ? servedAt(readable.indexOf(file)) : undefined),
  };
  return { name, label: name, load: () => loadFrom(files, location) };
}

async function fetchFile(file: string, address: string | undefined): Promise<Uint8Array> {
  if (!address) throw new InputError('no such file', { file });
  const response = await fetch(address).catch(() => undefined);
  if (!response) throw new InputError('the server does not answer', { file });
  if (!response.ok) throw new InputError(`the server answered ${response.status}`, { file });
  return new Uint8Array(await response.arrayBuffer());
}
