import type { Film } from './image.ts';
import type { Picture } from './picture.ts';
import { srgbToLinear } from './srgb.ts';

/** Porter and Duff's operators: how much of the front and of the back is kept, given their alphas. */
const OPERATORS = {
  over: (front) => [1, 1 - front],
  in: (_, back) => [back, 0],
  out: (_, back) => [1 - back, 0],
  atop: (front, back) => [back, 1 - front],
  xor: (front, back) => [1 - back, 1 - front],
} satisfies Record<string, (front: number, back: number) => [number, number]>;

/** Joins two films of one size. */
export function composite(front: Film, operator: keyof typeof OPERATORS, back: Film): Film {
  const linear = new Float32Array(front.linear.length);
  for (let at = 0; at < linear.length; at += 4) {
    const [ofFront, ofBack] = OPERATORS[operator](front.linear[at + 3], back.linear[at + 3]);
    for (let i = at; i < at + 4; i++) linear[i] = ofFront * front.linear[i] + ofBack * back.linear[i];
  }
  return { width: front.width, height: front.height, linear };
}

const LINEAR_OF_BYTE = Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));

/** A picture in premultiplied linear light. Bytes are taken as sRGB. */
export function filmOf({ width, height, texels }: Picture): Film {
  const isFloat = texels instanceof Float32Array;
  const linear = new Float32Array(texels.length);
  for (let at = 0; at < linear.length; at += 4) {
    const alpha = isFloat ? texels[at + 3] : texels[at + 3] / 255;
    for (let i = at; i < at + 3; i++) linear[i] = alpha * (isFloat ? texels[i] : LINEAR_OF_BYTE[texels[i]]);
    linear[at + 3] = alpha;
  }
  return { width, height, linear };
}
