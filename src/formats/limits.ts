import { InputError, type Place } from '../errors.ts';
import { MAX_PICTURE_SIDE } from '../scene/schema/settings.ts';

/** Just under the 2 GiB that Node reads at once. */
export const MAX_FILE_BYTES = 2_000_000_000;

/** The most of each thing that one model may hold. */
export const MAX_COUNTS = {
  triangles: 50_000_000,
  vertices: 150_000_000,
  lines: 50_000_000,
  points: 50_000_000,
  // Cutting a tangled face takes time that grows with the square of this.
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

export function checkPictureSize(width: number, height: number, file: string): void {
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_PICTURE_SIDE) return;
  throw new InputError(`is ${width} x ${height} pixels; each side must be from 1 to ${MAX_PICTURE_SIDE}`, { file });
}
