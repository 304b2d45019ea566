import { existsSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';

/** Windows' shells leave `*` and `?` to the program. A pattern that matches nothing stays, to be told as missing. */
export async function expandWildcards(files: readonly string[]): Promise<string[]> {
  return (await Promise.all(files.map(matchesOf))).flat();
}

async function matchesOf(file: string): Promise<string[]> {
  if (!/[*?]/.test(file) || file.includes('://') || existsSync(file)) return [file];
  const { glob } = await import('tinyglobby');
  // Brackets and the like are letters, as in "Program Files (x86)".
  const pattern = file.replaceAll(sep, '/').replace(/[()[\]{}!+@|]/g, '\\$&');
  const matches = await glob(pattern, { expandDirectories: false, absolute: isAbsolute(file) });
  return matches.length > 0 ? matches.sort() : [file];
}
