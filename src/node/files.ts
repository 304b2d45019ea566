import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../errors.ts';
import { download } from '../formats/download.ts';
import { isWebAddress } from '../formats/names.ts';
import type { FileSource } from '../platform.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission to read it is denied',
};

const toPath = (location: string): string => (location.startsWith('file://') ? fileURLToPath(location) : location);

export const files: FileSource = {
  // Only an address that the user gives is fetched, never one that a file leads to.
  resolve(written, from) {
    const path = written.replaceAll('\\', '/');
    if (isWebAddress(path) || isWebAddress(from) || path.startsWith('//')) {
      throw new InputError('a path inside a file is never fetched from the network; download it first', {
        file: written,
      });
    }
    return isAbsolute(path) ? path : join(dirname(toPath(from)), path);
  },

  async read(file) {
    if (isWebAddress(file)) return download(file);
    try {
      // A device or a pipe might never end.
      if ((await stat(toPath(file))).isFile()) return await readFile(toPath(file));
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new InputError(CAUSES[code] ?? message, { file });
    }
    throw new InputError('is a folder or a device, not a file', { file });
  },
};
