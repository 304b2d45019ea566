import { accessSync, constants, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.ts';
import { encode, formatOf } from '../formats/encode.ts';
import type { WriteBytes } from '../formats/movies/movie.ts';
import type { Image } from '../image/image.ts';

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EBUSY: 'another program has locked it',
  EEXIST: 'its folder is a file',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'its folder is a file',
  EPERM: 'permission is denied, or another program has it open',
  EROFS: 'the disk is read-only',
};

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Finds a fault in the picture's path now, rather than after a long render. The function returned writes it. */
export function pictureWriter(file: string): (image: Image) => Promise<void> {
  const format = formatOf(file);
  checkWritable(file);
  return async (image) => writeWhole(file, await encode(image, format));
}

/** Also makes the file's folder. */
export function checkWritable(file: string): void {
  writing(file, () => {
    // Windows refuses to make a drive's root, though it is there.
    if (resolve(file, '..') !== resolve(file, '../..')) mkdirSync(dirname(file), { recursive: true });
    accessSync(dirname(file), constants.W_OK);
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) throw new Error('it is a folder');
  });
}

const draftOf = (file: string): string => join(dirname(file), `.${basename(file)}.${process.pid}.part`);

/** The file appears whole or not at all. */
export function writeWhole(file: string, bytes: Uint8Array): void {
  const draft = draftOf(file);
  writing(file, () => {
    try {
      writeFileSync(draft, bytes);
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** For a file that the work writes piece by piece. It too appears whole or not at all. */
export async function writeInPieces<Result>(
  file: string,
  work: (write: WriteBytes) => Promise<Result>,
): Promise<Result> {
  const draft = draftOf(file);
  let begun = false;
  const tidy = (): void => {
    for (const signal of ENDING_SIGNALS) process.off(signal, end);
    if (begun) writing(file, () => rmSync(draft, { force: true }));
  };
  const end = (signal: NodeJS.Signals): void => {
    tidy();
    // Windows can receive SIGHUP, but not send it.
    process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
  };
  try {
    const result = await work(async (bytes) => {
      // A listener waits for the main thread, so there is none until there is a draft to remove.
      if (!begun) for (const signal of ENDING_SIGNALS) process.on(signal, end);
      const flag = begun ? 'a' : 'w';
      begun = true;
      writing(file, () => writeFileSync(draft, bytes, { flag }));
    });
    writing(file, () => renameSync(draft, file));
    return result;
  } finally {
    tidy();
  }
}

/** Turns a failure of the work into a fault of the file. */
export function writing(file: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot be written: ${CAUSES[code] ?? message}`, { file });
  }
}
