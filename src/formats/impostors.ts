import { InputError } from '../errors.ts';
import { decodeText } from './text.ts';

const ARCHIVES: readonly [name: string, mark: number[]][] = [
  ['ZIP', [0x50, 0x4b, 3, 4]],
  ['gzip', [0x1f, 0x8b, 8]],
];

/** Refuses what a failed download or checkout leaves under a file's name. */
export function checkNotImpostor(bytes: Uint8Array, file: string): void {
  if (bytes.length === 0) throw new InputError('is an empty file', { file });
  const start = decodeText(bytes.subarray(0, 1024));
  if (/^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype\s+html|html|head|body)[\s>]/is.test(start)) {
    throw new InputError('is a web page; download the raw file, not the page that shows it', { file });
  }
  if (/^version https:\/\/git-lfs\./.test(start)) {
    throw new InputError('is a Git LFS pointer; run "git lfs pull" to get the file itself', { file });
  }
  const archive = ARCHIVES.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (archive) throw new InputError(`is a ${archive[0]} archive; unpack it first`, { file });
}
