// A solid or a label goes between two values. The material holds the greater, and the map their shares of it,
// so that whatever asks if a material may shine, mirror or let light through need not look at its maps.

import { map, type Vec3 } from '../geometry/vec3.ts';
import { toLinear } from '../scene/color.ts';
import { materialSchema } from '../scene/schema/materials.ts';
import { type FullSolid, type FullTexture, isTexture, type Pattern } from '../scene/schema/textures.ts';
import type { Color } from '../scene/schema/values.ts';
import { isPartial, type Use } from './maps.ts';
import { splitPattern } from './patterns.ts';
import type { MapTarget } from './prepared.ts';

export type ValueKey = Exclude<MapTarget, 'normal' | 'occlusion' | 'bump'>;
type Ends = readonly [Color, Color];
type Varying = Color | (FullTexture & { factor?: Color; base?: Color }) | (FullSolid & { between?: Ends }) | Pattern;

const COLORS: Record<FullSolid['solid'], Ends> = {
  checks: [0.05, 0.8],
  wood: ['#d9a866', '#7a4520'],
  marble: ['#ece9e2', '#4a5560'],
  noise: [0.05, 0.8],
  dimples: [0.05, 0.8],
};
const NUMBERS: Partial<Record<ValueKey, Ends>> = { shininess: [10, 200], ior: [1, 1.5] };

/** The greatest that a value gets, and the map that varies it. A number is a grey. */
export function splitValue(value: Varying, key: ValueKey, at: string): { most: Vec3; use?: Use } {
  if (!isTexture(value)) return { most: toLinear(value) };
  if ('formula' in value) return splitPattern(value, key, `${at}.${key}`);
  if ('solid' in value)
    return between(value, value.between ?? (key === 'color' ? COLORS[value.solid] : NUMBERS[key]) ?? [0, 1]);
  const { base, factor = 1 } = value;
  if (base === undefined && !isPartial(value)) return { most: toLinear(factor), use: value };
  return between(value, [base ?? (materialSchema.shape[key].parse(undefined) as Color), factor]);
}

function between(use: Use, ends: Ends): { most: Vec3; use: Use } {
  const [low, high] = ends.map((end) => toLinear(end));
  const most = map([0, 1, 2], (i) => Math.max(low[i], high[i]));
  const shareOf = (end: Vec3): Vec3 => map([0, 1, 2], (i) => end[i] / (most[i] || 1));
  return { most, use: { ...use, range: { low: shareOf(low), high: shareOf(high) } } };
}
