// A material as files can hold it: plain values, and pictures that lie on a mesh's own UVs.

import { largest, mix, mul, type Vec3 } from '../../geometry/vec3.ts';
import type { Picture } from '../../image/picture.ts';
import type { Placed } from '../../prepare/flatten.ts';
import type { Use } from '../../prepare/maps.ts';
import { checkMaterial } from '../../prepare/material-values.ts';
import { MAP_TARGETS, type MapTarget, type PreparedMaterial } from '../../prepare/prepared.ts';
import { hasAlpha, pictureNamed } from '../../prepare/textures.ts';
import type { FullTexture } from '../../scene/schema/textures.ts';
import type { Job } from './job.ts';
import type { Piece } from './pieces.ts';

export interface PictureMap extends FullTexture {
  readonly picture: Picture;
  /** The channel that gives a single number. */
  readonly index: number;
  readonly isSrgb: boolean;
}

export interface Look {
  /** Unique in the file, and one word. */
  readonly name: string;
  readonly values: PreparedMaterial;
  readonly maps: Partial<Record<MapTarget, PictureMap>>;
  /** Whether vertex colours make it see-through. */
  readonly isTranslucent: boolean;
}

const COLORS: readonly MapTarget[] = ['color', 'emission', 'specular', 'mirror'];

export const oneWord = (name: string): string => name.replace(/[^\p{L}\p{N}_.-]+/gu, '_');

/** Gives the look of a piece of a placed mesh. Equal ones are one object. `holds` says which maps the format takes. */
export function lookFinder(
  job: Job,
  holds: (target: MapTarget, use: FullTexture) => boolean,
): (item: Placed, piece: Piece) => Look {
  const looks = new Map<string, Look>();
  const names = new Set<string>();
  const translucent = new WeakMap<Float32Array, boolean>();

  function hasClearVertex({ colors }: Piece): boolean {
    if (colors && !translucent.has(colors))
      translucent.set(
        colors,
        colors.some((x, i) => i % 4 === 3 && x < 1),
      );
    return !!colors && !!translucent.get(colors);
  }

  function convert({ material, materialName, path }: Placed, piece: Piece): Look {
    const at = materialName === undefined ? `${path}.material` : `materials.${materialName}`;
    const { uses, reflection, values: given } = checkMaterial(material, at);
    const leaveOut = (key: string, why: string): void => job.warn(`${at}.${key}: ${why}, so it is left out`);
    if (reflection) leaveOut('reflection', 'the format has no such map');
    let values = given;
    const maps: Look['maps'] = {};
    for (const target of MAP_TARGETS) {
      const use = uses[target];
      if (!use) continue;
      if ('solid' in use || use.projection || use.range) leaveOut(target, 'it is not a plain picture on UVs');
      else if (!holds(target, use)) leaveOut(target, 'the format has no such map');
      else if (use.uvSet === 0 ? piece.uvs : piece.uvs1) maps[target] = mapOf(use, target, job, `${at}.${target}`);
      else if (piece.kind === 'triangles') leaveOut(target, 'the mesh has no UVs for it');
      if (!maps[target]) values = withoutMap(values, target, use);
    }
    const wanted = oneWord(materialName || 'material');
    let name = wanted;
    for (let count = names.size; names.has(name); count++) name = `${wanted}_${count}`;
    names.add(name);
    return { name, values, maps, isTranslucent: values.vertexColors && hasClearVertex(piece) };
  }

  return (item, piece) => {
    const text = JSON.stringify([item.materialName, item.material, hasClearVertex(piece)]);
    const key = text.includes('"texture"') ? `${text} ${!piece.uvs} ${!piece.uvs1}` : text;
    const look = looks.get(key) ?? convert(item, piece);
    looks.set(key, look);
    return look;
  };
}

function mapOf(use: FullTexture, target: MapTarget, { pictures }: Job, at: string): PictureMap | undefined {
  const picture = pictureNamed(pictures, use.texture, at);
  if (!picture) return undefined;
  const index = 'rgba'.indexOf(use.channel ?? (target === 'opacity' && hasAlpha(picture) ? 'a' : 'r'));
  return { ...use, picture, index, isSrgb: use.colorSpace ? use.colorSpace === 'srgb' : COLORS.includes(target) };
}

/** A pattern becomes the middle of its two ends, and a label what is around it. */
function withoutMap(values: PreparedMaterial, target: MapTarget, use: Use): PreparedMaterial {
  if (target === 'normal' || target === 'bump' || target === 'occlusion') return values;
  // Without its picture, a lamp's factor would light up the whole surface.
  if (!use.range) return target === 'emission' ? { ...values, emission: [0, 0, 0] } : values;
  const share: Vec3 = mix(use.range.low, use.range.high, 'solid' in use ? 0.5 : 0);
  const value = values[target];
  return { ...values, [target]: typeof value === 'number' ? value * largest(share) : mul(value, share) };
}
