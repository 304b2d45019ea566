import { InputError } from '../errors.ts';
import { MAX_PICTURE_SIDE } from '../scene/schema/settings.ts';

export function checkPictureSize(width: number, height: number, file: string): void {
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_PICTURE_SIDE) return;
  throw new InputError(`is ${width} x ${height} pixels; each side must be from 1 to ${MAX_PICTURE_SIDE}`, { file });
}
