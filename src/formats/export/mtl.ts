import { largest, type Vec3 } from '../../geometry/vec3.ts';
import { isMicrofacet } from '../../prepare/materials.ts';
import { MAP_TARGETS, type MapTarget, type PreparedMaterial } from '../../prepare/prepared.ts';
import type { FullTexture } from '../../scene/schema/textures.ts';
import type { Files } from './job.ts';
import type { Look, PictureMap } from './looks.ts';
import { keyOf, numberOf, packPng, rgbOf } from './pack.ts';

const STATEMENTS: Partial<Record<MapTarget, readonly [word: string, content: 'color' | 'vector' | 'number']>> = {
  color: ['map_Kd', 'color'],
  specular: ['map_Ks', 'color'],
  emission: ['map_Ke', 'color'],
  opacity: ['map_d', 'number'],
  shininess: ['map_Ns', 'number'],
  roughness: ['map_Pr', 'number'],
  metallic: ['map_Pm', 'number'],
  normal: ['norm', 'vector'],
  bump: ['bump', 'number'],
};

export const mtlHolds = (target: MapTarget, { uvSet, rotation }: FullTexture): boolean =>
  target in STATEMENTS && uvSet === 0 && rotation === 0;

/** The material library, and its pictures. */
export async function writeMtl(looks: readonly Look[], stem: string): Promise<Files> {
  const pictures: Files = {};
  const names = new Map<string, string>();
  const lines: string[] = [];
  for (const { name, values, maps } of looks) {
    lines.push(`newmtl ${name}`, ...valueLines(values));
    for (const target of MAP_TARGETS) {
      const [map, statement] = [maps[target], STATEMENTS[target]];
      if (!map || !statement) continue;
      const [word, content] = statement;
      const channels = content === 'number' ? [0, 1, 2].map(() => numberOf(map)) : rgbOf(map);
      const key = keyOf(channels, content === 'color');
      const file = names.get(key) ?? `${stem}-texture-${names.size + 1}.png`;
      names.set(key, file);
      pictures[file] ??= await packPng(channels, content === 'color');
      lines.push([word, ...optionsOf(map), file].join(' '));
    }
    lines.push('');
  }
  return { [`${stem}.mtl`]: new TextEncoder().encode(lines.join('\n')), ...pictures };
}

const line = (word: string, value: number | Vec3): string =>
  [word, ...[value].flat().map((x) => Number(x.toPrecision(6)))].join(' ');

function valueLines(values: PreparedMaterial): string[] {
  const { model, color, specular, shininess, mirror, emission, opacity, transmission, ior } = values;
  const common = [line('Kd', color), line('d', opacity), ...(largest(emission) > 0 ? [line('Ke', emission)] : [])];
  if (model === 'unlit') return [...common, 'illum 0'];
  if (transmission > 0.5) return [...common, line('Tf', color), line('Ni', ior), 'illum 7'];
  if (isMicrofacet(values)) return [...common, line('Pr', values.roughness), line('Pm', values.metallic), 'illum 2'];
  if (largest(mirror) > 0) return [...common, line('Ks', mirror), line('Ns', shininess), 'illum 3'];
  if (model === 'lambert') return [...common, 'Ks 0 0 0', 'illum 1'];
  return [...common, line('Ks', specular), line('Ns', shininess), 'illum 2'];
}

function optionsOf({ scale: [u, v], offset, wrap, strength = 1 }: PictureMap & { strength?: number }): string[] {
  const isMoved = u !== 1 || v !== 1 || offset.some(Boolean);
  return [
    ...(isMoved ? [line('-s', [u, v, 1]), line('-o', [offset[0], 1 - v - offset[1], 0])] : []),
    ...([wrap].flat().every((mode) => mode === 'clamp') ? ['-clamp on'] : []),
    ...(strength === 1 ? [] : [line('-bm', strength)]),
  ];
}
