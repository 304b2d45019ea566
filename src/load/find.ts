import { InputError } from '../errors.ts';
import { checkNotImpostor } from '../formats/impostors.ts';
import { fileName } from '../formats/names.ts';
import type { FileSource } from '../platform.ts';

/** Calls `open` on each place where a path written in the file at `from` may lead, until one can be read. */
export async function findFile<Found>(
  files: FileSource,
  path: string,
  from: string,
  open: (location: string) => Promise<Found>,
): Promise<Found> {
  const tried = new Set<string>();
  let firstFault: InputError | undefined;
  for (const guess of guessesAt(path)) {
    try {
      const location = files.resolve(guess, from);
      if (tried.has(location)) continue;
      tried.add(location);
      return await open(location);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      firstFault ??= error;
    }
  }
  throw firstFault;
}

export async function readGenuine(files: FileSource, location: string): Promise<Uint8Array> {
  const bytes = await files.read(location);
  checkNotImpostor(bytes, location);
  return bytes;
}

/** Exporters write paths of the author's machine, and archives move the files beside the model. */
function guessesAt(path: string): Set<string> {
  const spellings = [path, withoutEscapes(path)];
  const names = spellings.map(fileName);
  return new Set([
    ...spellings,
    ...['', 'textures/', '../textures/'].flatMap((folder) => names.map((name) => folder + name)),
  ]);
}

function withoutEscapes(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    // As in "100%.png".
    return path;
  }
}
