import { InputError, type Place } from '../errors.ts';
import { MAX_PICTURE_SIDE } from '../scene/schema/settings.ts';

/** Just under the 2 GiB that Node reads at once. */
export const MAX_FILE_BYTES = 2_000_000_000;

/** Of all the decoded pictures of a scene: 64 textures of 4096 x 4096. */
const MAX_PICTURE_BYTES = 2 ** 32;

/** The most of each thing that one model may hold. */
export const MAX_COUNTS = {
  triangles: 50_000_000,
  vertices: 150_000_000,
  lines: 50_000_000,
  points: 50_000_000,
  // Cutting a jagged face takes time that grows with the square of this.
  'corners in one face': 20_000,
  nodes: 1_000_000,
  instances: 1_000_000,
  'levels of nesting': 1_000,
} as const;

const grouped = (count: number): string => count.toLocaleString('en-US');

/** Call it before making room for `count` things. */
export function checkCount(what: keyof typeof MAX_COUNTS, count: number, place: Place): void {
  if (count <= MAX_COUNTS[what]) return;
  throw new InputError(`has ${grouped(count)} ${what}; the limit is ${grouped(MAX_COUNTS[what])}`, place);
}

export function checkFileSize(bytes: number, file: string): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new InputError(`is ${grouped(bytes)} bytes long; the limit is ${MAX_FILE_BYTES / 1e9} GB`, { file });
}

/** A picture's reader calls it with the size in the header, before making room for the texels. It throws to refuse. */
export type AdmitSize = (width: number, height: number) => void;

/** What is left for the pictures of one scene. A small file can hold many that are huge once decoded. */
export class PictureBudget {
  private used = 0;

  constructor(private readonly limit = MAX_PICTURE_BYTES) {}

  claim(bytes: number, file: string): void {
    if (this.used + bytes > this.limit) {
      const cause = `would take the scene's decoded pictures past the limit of ${this.limit / 2 ** 30} GiB`;
      throw new InputError(cause, { file });
    }
    this.used += bytes;
  }

  release(bytes: number): void {
    this.used -= bytes;
  }
}

export function checkPictureSize(width: number, height: number, file: string): void {
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_PICTURE_SIDE) return;
  throw new InputError(`is ${width} x ${height} pixels; each side must be from 1 to ${MAX_PICTURE_SIDE}`, { file });
}
