import { download } from '../formats/download.ts';
import type { FileSource } from '../platform.ts';

export const files: FileSource = {
  resolve: (path, from) => new URL(path.replaceAll('\\', '/'), new URL(from, location.href)).href,
  read: download,
};
