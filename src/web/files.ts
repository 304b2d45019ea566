import { InputError } from '../errors.ts';
import { download } from '../formats/download.ts';
import { isWebAddress } from '../formats/names.ts';
import type { FileSource } from '../platform.ts';

export const files: FileSource = {
  resolve(written, from) {
    // In a file's name, "#" and "?" are letters, and "C:" is no scheme.
    const path = isWebAddress(written) ? written : written.replaceAll('\\', '/').replace(/[#?:]/g, encodeURIComponent);
    try {
      return new URL(path, new URL(from, location.href)).href;
    } catch {
      throw new InputError('is not a valid address', { file: written });
    }
  },
  read: download,
};
