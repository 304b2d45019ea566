import { unzipSync } from 'fflate';
import { InputError } from '../errors.ts';
import { MAX_FILE_BYTES } from './limits.ts';

/** The files in a ZIP, by their paths. */
export function readZip(bytes: Uint8Array, file: string): Record<string, Uint8Array> {
  let [packed, unpacked] = [0, 0];
  try {
    return unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        packed += size;
        unpacked += originalSize;
        // Entries that share their data would have it unpacked again and again.
        if (packed > bytes.length) throw new Error('its files overlap');
        if (unpacked > MAX_FILE_BYTES) throw new Error(`it unpacks to more than ${MAX_FILE_BYTES / 1e9} GB`);
        return !name.endsWith('/');
      },
    });
  } catch (error) {
    throw new InputError(`cannot be unpacked: ${(error as Error).message}`, { file });
  }
}
