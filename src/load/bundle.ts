// Files that are given together: dropped, picked, or in a ZIP.

import { InputError } from '../errors.ts';
import { type NamedFiles, namedFiles } from '../formats/named-files.ts';
import { extensionOf } from '../formats/names.ts';
import type { FileSource } from '../platform.ts';
import { isModelFile, isSceneFile } from './kinds.ts';

/** What file managers leave among a user's files. */
const LITTER = /(^|\/)(__MACOSX\/|\.[^./])/;

/** The files, with those of each ZIP in its place, and the one to open. */
export async function openBundle(given: NamedFiles): Promise<{ files: FileSource; location: string }> {
  const contents = { ...given };
  for (const name of Object.keys(given).filter((name) => extensionOf(name) === 'zip')) {
    const { readZip } = await import('../formats/archive.ts');
    delete contents[name];
    Object.assign(contents, readZip(await namedFiles(given).read(name), name));
  }
  const files = namedFiles(contents);
  const depthOf = (name: string): number => name.split('/').length;
  const names = Object.keys(contents).sort((a, b) => depthOf(a) - depthOf(b));
  const wanted = names.filter((name) => !LITTER.test(name));
  const location =
    (await firstScene(files, wanted)) ?? wanted.find(isModelFile) ?? wanted.find(isSceneFile) ?? names.at(0);
  if (location === undefined) throw new InputError('no files were given', { file: Object.keys(given).at(0) });
  return { files, location };
}

/** A scene comes before a model, which it may name. Downloaded models often come with JSON that is no scene. */
async function firstScene(files: FileSource, names: readonly string[]): Promise<string | undefined> {
  for (const name of names.filter(isSceneFile)) {
    if (
      new TextDecoder()
        .decode(await files.read(name))
        .replaceAll('\0', '')
        .includes('"objects"')
    )
      return name;
  }
  return undefined;
}
