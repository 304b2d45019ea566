// A material's textures, as the fewest readings of pictures, solids and formulas.

import { mat4d } from 'wgpu-matrix';
import { InputError } from '../errors.ts';
import { compose, sinCos } from '../geometry/transform.ts';
import { map, ONE, splat, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { Assets } from '../scene/scene.ts';
import type { FullBump, FullReflection, FullSolid, FullTexture } from '../scene/schema/textures.ts';
import { sameJson } from './memo.ts';
import type { PatternUse } from './patterns.ts';
import {
  MAP_TARGETS,
  type MapTarget,
  type PreparedMap,
  type PreparedReflection,
  type PreparedTexture,
  type Relief,
} from './prepared.ts';
import { hasAlpha, pictureNamed, prepareSums, prepareTexture } from './textures.ts';

export type Use = (FullTexture | FullSolid | PatternUse) &
  Pick<PreparedMap, 'range'> &
  Partial<Pick<FullBump, 'height' | 'strength'>>;
type Textures = Map<PreparedTexture, number>;

const COLOR_TARGETS: readonly MapTarget[] = ['color', 'emission', 'specular', 'mirror'];
const ALPHA = 3;

/** Rotations that bring an axis to face the viewer, for a flat projection, or to point up, for a round one. */
const TO_FRONT: Record<string, Vec3> = { x: [0, -90, 0], y: [90, 0, 0], z: ZERO };
const TO_TOP: Record<string, Vec3> = { x: [0, 0, 90], y: ZERO, z: [-90, 0, 0] };

const PLAIN: Omit<PreparedMap, 'source'> = {
  placing: 'uvs',
  uvSet: 0,
  transform: [1, 0, 0, 1, 0, 0],
  toMap: mat4d.identity(),
  window: [0, 0, 1, 1],
  facing: 0,
  inset: 0,
  channels: {},
};

/** A map of opacity comes first. New textures are added to `textures`, with their indices. */
export function prepareMaps(
  uses: Partial<Record<MapTarget, Use>>,
  pictures: Assets['pictures'],
  textures: Textures,
  at: string,
): PreparedMap[] {
  const maps: PreparedMap[] = [];
  for (const target of MAP_TARGETS) {
    const use = uses[target];
    if (!use) continue;
    const found =
      'source' in use
        ? formulaMap(use, target)
        : 'solid' in use
          ? solidMap(use, target)
          : pictureMap(use, target, pictures, textures, `${at}.${target}`);
    if (!found) continue;
    const reading = { ...found, range: use.range };
    const same = maps.findIndex((other) => sameJson({ ...other, channels: {} }, { ...reading, channels: {} }));
    const index = same < 0 ? maps.length : same;
    maps[index] = { ...reading, channels: { ...maps[index]?.channels, ...reading.channels } };
  }
  return maps.sort((a, b) => Number('opacity' in b.channels) - Number('opacity' in a.channels));
}

function indexIn(textures: Textures, texture: PreparedTexture): number {
  const index = textures.get(texture) ?? textures.size;
  textures.set(texture, index);
  return index;
}

function pictureMap(
  use: Use & FullTexture,
  target: MapTarget,
  pictures: Assets['pictures'],
  textures: Textures,
  at: string,
): PreparedMap | null {
  checkLabel(use, at);
  const picture = pictureNamed(pictures, use.texture, at);
  if (!picture) return null;
  const channel = use.channel ? 'rgba'.indexOf(use.channel) : target === 'opacity' && hasAlpha(picture) ? ALPHA : 0;
  if (target === 'opacity' && channel === ALPHA && !hasAlpha(picture) && !use.range) return null;
  // Alpha is linear in either space, so it can share the colour's reading.
  const isColor = COLOR_TARGETS.includes(target) || channel === ALPHA;
  const { uvSet, scale, rotation, offset, wrap, filter } = use;
  const prepare = filter === 'summed-area' ? prepareSums : prepareTexture;
  const texture = indexIn(textures, prepare(picture, use.colorSpace ?? (isColor ? 'srgb' : 'linear')));
  const [sin, cos] = sinCos(rotation);
  const wraps = typeof wrap === 'string' ? [wrap, wrap] : wrap;
  // Where a projection lays the picture just once between two ends, the far edge must not bleed in.
  const liesOnce = (axis: number): boolean => hasEnds(use, axis) && scale[axis] === 1 && !offset[axis] && !rotation;
  return {
    ...PLAIN,
    ...projectionOf(use),
    source: {
      kind: 'picture',
      texture,
      filter,
      wraps: [liesOnce(0) ? 'clamp' : wraps[0], liesOnce(1) ? 'clamp' : wraps[1]],
    },
    uvSet,
    transform: [cos * scale[0], -sin * scale[0], sin * scale[1], cos * scale[1], ...offset],
    channels: { [target]: channel },
    relief:
      target === 'bump' ? reliefOf(use, [1 / picture.width, 1 / picture.height, 1], 4 / picture.height) : undefined,
  };
}

const isRound = ({ projection }: FullTexture): boolean => projection === 'sphere' || projection === 'cylinder';

function checkLabel(use: FullTexture, at: string): void {
  const idle = use.arc < 360 ? 'arc' : use.facing !== 0 ? 'facing' : null;
  if (idle && !isRound(use)) {
    throw new InputError('needs a "projection" of "sphere" or "cylinder"', { at: `${at}.${idle}` });
  }
  if (!use.projection && use.band[1] - use.band[0] < 1)
    throw new InputError('needs a "projection"', { at: `${at}.band` });
}

const hasEnds = (use: FullTexture, axis: number): boolean =>
  use.projection !== undefined && (axis === 1 || !isRound(use) || use.arc < 360);

function projectionOf(use: FullTexture): Partial<PreparedMap> {
  const { projection, axis, arc, band, facing } = use;
  if (!projection) return {};
  const width = isRound(use) ? arc / 360 : 1;
  return {
    placing: projection,
    toMap: compose(ZERO, isRound(use) ? TO_TOP[axis ?? 'y'] : TO_FRONT[axis ?? 'z'], ONE),
    window: [(1 - width) / 2, 1 - band[1], width, band[1] - band[0]],
    facing: (facing / 360) % 1,
  };
}

/** Whether some of the surface is left bare. */
export const isPartial = (use: FullTexture): boolean =>
  projectionOf(use)
    .window?.slice(2)
    .some((side) => side < 1) ?? false;

/** As a share of the object's size: well above rounding, and too little to see. */
const FORMULA_INSET = 3e-5;

const SIZES = { checks: 0.25, wood: 0.08, marble: 0.4, noise: 0.25, dimples: 1 };

function solidMap(use: Use & FullSolid, target: MapTarget): PreparedMap {
  const { solid: kind, size = SIZES[kind], translate, rotate, octaves, gain, turbulence, count } = use;
  const common = { ...PLAIN, source: { kind, octaves, gain, turbulence }, channels: { [target]: 0 } };
  const relief = (step: number): Relief | undefined =>
    target === 'bump' ? reliefOf(use, splat(step), 0.15) : undefined;
  const toMap = mat4d.inverse(compose(ZERO, rotate, ONE));
  if (kind === 'dimples') {
    const transform = [count, 0, 0, -count / 2, -count / 2, count / 4];
    return { ...common, placing: 'sphere', toMap, transform, relief: relief(1 / 64) };
  }
  const shrink = mat4d.scaling(map(typeof size === 'number' ? splat(size) : size, (side) => 1 / side));
  return {
    ...common,
    placing: 'solid',
    toMap: mat4d.translate(
      mat4d.multiply(shrink, toMap),
      map(translate, (x) => -x),
    ),
    inset: kind === 'checks' ? 1 / 256 : 0,
    relief: relief(kind === 'checks' ? 1 / 16 : 1 / 64),
  };
}

function formulaMap(use: Use & PatternUse, target: MapTarget): PreparedMap {
  const relief = target === 'bump' ? reliefOf({ ...use, height: use.height ?? 1 }, ZERO, 1) : undefined;
  return {
    ...PLAIN,
    source: use.source,
    placing: use.projection,
    inset: FORMULA_INSET,
    relief,
    channels: { [target]: 0 },
  };
}

/** `usual` is the height in the map's own space, for a bump that gives none. */
function reliefOf({ height, strength = 1 }: Use, steps: Vec3, usual: number): Relief {
  return { steps, height: strength * (height ?? usual), relative: height === undefined };
}

/** Null if a picture could not be read. */
export function prepareReflection(
  given: FullReflection,
  pictures: Assets['pictures'],
  textures: Textures,
  at: string,
): PreparedReflection | null {
  const found =
    'cube' in given
      ? given.cube.map(({ texture }, i) => pictureNamed(pictures, texture, `${at}.cube[${i}]`))
      : [pictureNamed(pictures, given.texture, at)];
  if (!found.every((picture) => picture !== null)) return null;
  const faces = found.map((picture) => indexIn(textures, prepareTexture(picture, 'srgb')));
  return { faces, gain: given.intensity, turn: sinCos(given.rotation) };
}
