// What a map holds at a point, and how steeply that changes.

import { addScaled, dot, length, map, scale, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { PictureSource, PreparedMap, PreparedTexture, Relief } from '../../prepare/prepared.ts';
import { ewa } from './ewa.ts';
import type { Lookup } from './lookup.ts';
import { lerp } from './math.ts';
import { formulaAt, formulaSlope } from './patterns.ts';
import { checks, clouds, dimples, marble, wood } from './solids.ts';
import { summedArea } from './summed_area.ts';
import { type Texel, trilinear } from './texture.ts';

type Textures = readonly PreparedTexture[];

const texelOf = (channel: (index: number) => number): Texel => [channel(0), channel(1), channel(2), channel(3)];
const grey = (value: number): Texel => [value, value, value, value];

/** The one switch on where a map's value comes from. */
function sourceAt(textures: Textures, { source }: PreparedMap, lookup: Lookup): Texel {
  switch (source.kind) {
    case 'picture':
      return filtered(textures[source.texture], source, lookup);
    case 'checks':
      return grey(checks(lookup));
    case 'wood':
      return grey(wood(source, lookup));
    case 'marble':
      return grey(marble(source, lookup));
    case 'noise':
      return grey(clouds(source, lookup));
    case 'dimples':
      return grey(dimples(lookup));
    case 'formula':
      return formulaAt(source, lookup);
  }
}

function filtered(texture: PreparedTexture, { filter, wraps }: PictureSource, lookup: Lookup): Texel {
  const uv: Vec2 = [lookup.at[0], lookup.at[1]];
  const inTexels = ([u, v]: Vec3): Vec2 => [u * texture.width, v * texture.height];
  const [across, down] = [inTexels(lookup.across), inTexels(lookup.down)];
  if (filter === 'summed-area') {
    const mean = summedArea(texture, uv, wraps, across, down);
    return texelOf((i) => mean[i] * (i < 3 ? (texture.peak ?? 1) : 1));
  }
  const widestSquared = Math.max(across[0] ** 2 + across[1] ** 2, down[0] ** 2 + down[1] ** 2);
  const sharp = filter === 'nearest';
  const detail = sharp || filter === 'bilinear' ? 0 : Math.min(Math.log2(Math.max(widestSquared, 1)) / 2, 14);
  const texel = trilinear(texture, uv, wraps, sharp, detail);
  // An enlarged picture is smoother without the ellipse.
  if (filter !== 'ewa' || widestSquared <= 0.5) return texel;
  const mean = ewa(texture, uv, wraps, across, down);
  return texelOf((i) => lerp(texel[i], mean[i], Math.min(2 * widestSquared - 1, 1)));
}

/** What multiplies the material's values. A solid goes from `low` to `high`; a label lies over `low`. */
export function valueAt(textures: Textures, reading: PreparedMap, lookup: Lookup): Texel {
  const value = sourceAt(textures, reading, lookup);
  if (!reading.range || reading.source.kind === 'formula') return value;
  const { low, high } = reading.range;
  if (reading.source.kind !== 'picture') return texelOf((i) => lerp(low[i % 3], high[i % 3], value[i]));
  return texelOf((i) => lerp(low[i % 3], high[i % 3] * value[i], lookup.covered * (i < 3 ? value[3] : 1)));
}

const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The gradient of a bump map's height in the object's own coordinates, by central differences. */
export function slopeAt(textures: Textures, reading: PreparedMap, relief: Relief, lookup: Lookup): Vec3 {
  if (reading.source.kind === 'formula') return formulaSlope(reading.source, relief, lookup);
  const isFlat = reading.source.kind === 'picture' || reading.source.kind === 'dimples';
  const gradient = map([0, 1, 2], (axis) => {
    if (axis === 2 && isFlat) return 0;
    const step = Math.max(relief.steps[axis], Math.abs(lookup.across[axis]) / 2, Math.abs(lookup.down[axis]) / 2);
    const heightAt = (shift: number): number =>
      sourceAt(textures, reading, { ...lookup, at: addScaled(lookup.at, AXES[axis], shift) })[
        reading.channels.bump ?? 0
      ];
    return (heightAt(step) - heightAt(-step)) / (2 * step);
  });
  const columns = AXES.map(lookup.derivative);
  const perUnit = relief.relative ? Math.max(length(map([0, 1, 2], (axis) => columns[axis][1])), 1e-15) : 1;
  return scale(
    map([0, 1, 2], (axis) => dot(gradient, columns[axis])),
    (lookup.covered * relief.height) / perUnit,
  );
}
