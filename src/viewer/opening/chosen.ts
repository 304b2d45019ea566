// Pictures that the user chose in the panel. No source holds them, so their files are remembered here.

import type { Picture } from '../../image/picture.ts';
import type { Assets, Scene } from '../../scene/scene.ts';
import { keysOf } from '../workbench.ts';
import { picturesNamedIn } from './load.ts';

const fileOf = new WeakMap<Picture, File>();

/** Each goes by its file's name. One that cannot be read is null, and has a warning. */
export async function readChosen(files: readonly File[]): Promise<Assets> {
  const [pictures, warnings]: [[string, Picture | null][], string[]] = [[], []];
  for (const file of files) {
    const { load } = await import('../../load.ts');
    const keys = JSON.stringify({ render: { backdrop: { texture: file.name } } });
    const { assets } = await load({ 'scene.json': new TextEncoder().encode(keys), [file.name]: file });
    const picture = assets?.pictures?.[file.name] ?? null;
    if (picture) fileOf.set(picture, file);
    pictures.push([file.name, picture]);
    warnings.push(...(assets?.warnings ?? []));
  }
  return { models: {}, pictures: Object.fromEntries(pictures), warnings };
}

/** Those that the scene still uses. */
export function chosenIn(scene: Scene): File[] {
  const files = Object.values(scene.assets?.pictures ?? {}).flatMap(
    (picture) => (picture && fileOf.get(picture)) ?? [],
  );
  if (files.length === 0) return files;
  const used = picturesNamedIn(keysOf(scene));
  return files.filter(({ name }) => used.includes(name));
}
