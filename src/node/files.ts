import { existsSync, readdirSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../errors.ts';
import { download } from '../formats/download.ts';
import { checkFileSize } from '../formats/limits.ts';
import { folded, isWebAddress } from '../formats/names.ts';
import type { FileSource } from '../platform.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
  EBUSY: 'another program has locked it',
};

const toPath = (location: string): string => (location.startsWith('file://') ? fileURLToPath(location) : location);

/** What stands before the path in `file:///home` and in `file:///C:/Users`. */
const FILE_SCHEME = /^file:\/\/(\/(?=[a-z]:\/)|(?=\/))/i;

const MAX_PATH = 4096;

/** The existing path that differs at most in letter case, as the author's file system would have found it. */
function inAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path || path.length > MAX_PATH ? undefined : inAnyCase(dirname(path));
  if (folder === undefined) return undefined;
  if (existsSync(join(folder, basename(path)))) return join(folder, basename(path));
  try {
    const name = readdirSync(folder).find((entry) => folded(entry) === folded(basename(path)));
    return name && join(folder, name);
  } catch {
    // Reading the path will tell why.
    return undefined;
  }
}

export const files: FileSource = {
  // Only an address that the user gives is fetched, never one that a file leads to.
  resolve(written, from) {
    const path = written.replaceAll('\\', '/').replace(FILE_SCHEME, '');
    if (isWebAddress(path) || isWebAddress(from) || path.startsWith('//')) {
      throw new InputError('a path inside a file is never fetched from the network; download it first', {
        file: written,
      });
    }
    const exact = isAbsolute(path) ? path : join(dirname(toPath(from)), path);
    return inAnyCase(exact) ?? exact;
  },

  async read(file) {
    if (isWebAddress(file)) return download(file);
    try {
      // A device or a pipe might never end.
      const found = await stat(toPath(file));
      checkFileSize(found.size, file);
      if (found.isFile()) return await readFile(toPath(file));
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new InputError(CAUSES[code] ?? message, { file });
    }
    throw new InputError('is a folder, a device or a pipe, not a file', { file });
  },
};
