// What `render -o OUT` asks for: which kind of output, and under which names.

import { statSync } from 'node:fs';
import { basename, dirname, join, parse, relative, resolve } from 'node:path';
import { InputError } from '../errors.ts';
import { IMAGE_FORMATS } from '../formats/encode.ts';
import type { MovieFormat } from '../formats/movies/movie.ts';
import { extensionOf, fileName, folded } from '../formats/names.ts';
import type { VideoFormat } from './frames/ffmpeg.ts';

const MOVIE_EXTENSIONS = ['gif', 'apng', 'mp4', 'webm'] as const;
const NAME = '{name}';
const FIELD = /\{name\}|%%|%(\d{0,2})d/g;

export type OutputKind = 'picture' | 'numbered' | MovieFormat | VideoFormat;

export interface Destination {
  readonly input: string;
  readonly kind: OutputKind;
  /** The file, or the pattern of numbered pictures. */
  readonly path: string;
  fileOf(frame: number): string;
}

export function destinationsFor(files: readonly string[], output: string, sheet: boolean): Destination[] {
  const inputs = [...new Map(files.map((file) => [resolve(file), file])).values()];
  const isBatch = files.length > 1;
  const template = /[/\\]$/.test(output) || (isBatch && isFolder(output)) ? join(output, `${NAME}.png`) : output;
  if (isBatch && !template.includes(NAME)) {
    const reason = `several files need a folder or ${NAME} in the output, as in thumbs/ or thumbs/${NAME}.jpg`;
    throw new InputError(reason, { file: output });
  }
  const kind = kindOf(template, sheet);
  return namesOf(inputs).map((name, i) => {
    const path = template.replaceAll(NAME, () => name);
    const fileOf = (frame: number): string =>
      join(
        dirname(path),
        basename(template).replace(FIELD, (field, digits) =>
          field === NAME ? name : field === '%%' ? '%' : String(frame).padStart(Number(digits), '0'),
        ),
      );
    return { input: inputs[i], kind, path, fileOf };
  });
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Writing to the path will tell why.
    return false;
  }
}

function kindOf(file: string, sheet: boolean): OutputKind {
  const extension = extensionOf(file);
  const isNumbered = [...basename(file).matchAll(FIELD)].some(([, digits]) => digits !== undefined);
  const movie = sheet ? 'sheet' : MOVIE_EXTENSIONS.find((known) => known === extension);
  if (sheet && extension !== 'png') throw new InputError('a sprite sheet must be a .png', { file });
  if (movie && isNumbered) throw new InputError('holds all the frames, so its name takes no frame number', { file });
  if (movie) return movie;
  if (Object.hasOwn(IMAGE_FORMATS, extension)) return isNumbered ? 'numbered' : 'picture';
  const known = [...Object.keys(IMAGE_FORMATS), ...MOVIE_EXTENSIONS].join(', ');
  throw new InputError(`unknown picture format "${extension}"; use one of ${known}`, { file });
}

/** Each file's name without its extension. Where two are alike, the extension is added, then folders, then a number. */
function namesOf(files: readonly string[]): string[] {
  const spellings = [
    (file: string) => fileName(file),
    (file: string) => `${basename(dirname(resolve(file)))}-${fileName(file)}`,
    (file: string) =>
      relative('.', file)
        .replace(/[/\\:]+/g, '-')
        .replace(/^[.-]+/, ''),
    (file: string, i: number) => `${fileName(file)}-${i + 1}`,
  ];
  return spellings.reduce(
    (names, spell) => {
      const uses = new Map<string, number>();
      for (const name of names) uses.set(folded(name), (uses.get(folded(name)) ?? 0) + 1);
      return names.map((name, i) => (uses.get(folded(name)) === 1 ? name : spell(files[i], i)));
    },
    files.map((file) => parse(fileName(file)).name),
  );
}
