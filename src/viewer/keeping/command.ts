import type { SceneFile } from '../../scene/schema/scene.ts';
import { valueAt } from '../paths.ts';
import { type Change, changesBetween } from './changes.ts';

export interface Picture {
  readonly file: string;
  readonly output: string;
  readonly device: 'gpu' | 'cpu';
  /** As the file has them, and as they are now. */
  readonly written: SceneFile;
  readonly edited: SceneFile;
}

/** The words of the `twinray` command that draws an edited scene from its file. */
export function argumentsFor({ file, output, device, written, edited }: Picture): string[] {
  const changes = changesBetween({ render: {}, ...written }, { ...edited, render: edited.render ?? {} });
  const words = new Map(
    changes.map((change) => wordsFor(withPlainPath(change, edited))).map((flag) => [flag.join(), flag]),
  );
  const asPath = (name: string): string => (name.startsWith('-') ? `./${name}` : name);
  return ['render', asPath(file), '-o', asPath(output), '--device', device, ...[...words.values()].flat()];
}

/** For a POSIX shell. */
export function quoted(word: string): string {
  return /^[\w./=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A name with a dot or a bracket cannot stand in a `--set` path, so its whole table is given. */
function withPlainPath(change: Change, edited: SceneFile): Change {
  const odd = change.path.findIndex((key) => !/^[^.[\]=]+$/.test(String(key)));
  const path = change.path.slice(0, odd);
  return odd < 0 ? change : { path, value: valueAt(edited, path) };
}

function wordsFor({ path, value }: Change): string[] {
  if (path.length === 2 && path[0] === 'render') {
    const flag = String(path[1]).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === 'number' || (typeof value === 'string' && /^[a-z][\w-]*$/.test(value)))
      return [`--${flag}`, String(value)];
  }
  return ['--set', `${path.join('.')}=${JSON.stringify(value ?? null)}`];
}
