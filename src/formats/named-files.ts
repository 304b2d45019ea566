import { InputError } from '../errors.ts';
import type { FileSource } from '../platform.ts';
import { fileName, folded } from './names.ts';

export type NamedFiles = Readonly<Record<string, Uint8Array | string | Blob>>;

/**
 * Files held in memory. Dropped files lose their folders, so a name alone also finds one, in any letter case.
 * @internal
 */
export function namedFiles(contents: NamedFiles): FileSource {
  const names = Object.keys(contents);
  const bare = (path: string): string => folded(fileName(path));
  return {
    resolve(path, from) {
      const wanted = normalize(`${from}/../${path}`);
      return (
        names.find((name) => normalize(name) === wanted) ??
        names.find((name) => folded(normalize(name)) === folded(wanted)) ??
        names.find((name) => bare(name) === bare(path)) ??
        path
      );
    },
    async read(file) {
      if (!Object.hasOwn(contents, file)) throw new InputError('is not among the files given', { file });
      const content = contents[file];
      if (typeof content === 'string') return new TextEncoder().encode(content);
      return content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content;
    },
  };
}

function normalize(path: string): string {
  const kept: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..') kept.pop();
    else if (part !== '' && part !== '.') kept.push(part);
  }
  return kept.join('/');
}
