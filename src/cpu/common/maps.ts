// Varies a material over a surface, by its maps and the mesh's colours.

import { add, largest, mul, scale, vec3At } from '../../geometry/vec3.ts';
import type { Covered } from '../../prepare/coverage.ts';
import { rankOf } from '../../prepare/masks.ts';
import type { Frame, PreparedMap, PreparedMaterial } from '../../prepare/prepared.ts';
import { colorAt } from './geometry.ts';
import { lookupOf, type Spot } from './lookup.ts';
import { slopeAt, valueAt } from './sources.ts';
import type { Texel } from './texture.ts';

export type Mapped = Covered & Pick<Frame, 'textures'>;

type Editable = { -readonly [Key in keyof PreparedMaterial]: PreparedMaterial[Key] };

export function materialAt(frame: Mapped, spot: Spot): PreparedMaterial {
  const instance = frame.instances[spot.instance];
  const mesh = frame.meshes[instance.mesh];
  const plain = frame.materials[instance.material];
  const painted = plain.vertexColors && mesh.colors;
  if (!painted && plain.maps.length === 0) return plain;

  const material: Editable = { ...plain };
  if (painted) {
    const color = colorAt(mesh, spot.indices, spot.weights);
    material.color = mul(material.color, vec3At(color, 0));
    material.opacity *= color[3];
  }
  for (const map of plain.maps) {
    const lookup = lookupOf(frame, map, spot);
    if (map.relief) material.slope = slopeAt(frame.textures, map, map.relief, lookup);
    else applyMap(material, map, valueAt(frame.textures, map, lookup));
  }
  return plain.maps.some(({ source }) => source.kind === 'formula') ? balanced(material) : material;
}

/** A surface reflects no more light than it receives. `prepare` sees to that, unless formulas give the values. */
function balanced(material: PreparedMaterial): PreparedMaterial {
  const { model, constantWeights, color, specular } = material;
  const total = largest(add(color, specular));
  if (total <= 1 || (model !== 'phong' && model !== 'blinn') || constantWeights) return material;
  return { ...material, color: scale(color, 1 / total), specular: scale(specular, 1 / total) };
}

/** Opacity alone. A spot with no spread reads the full-size picture, so that a cut edge does not thin out with distance. */
export function opacityAt(frame: Mapped, spot: Spot): number {
  const { mesh, material } = frame.instances[spot.instance];
  const { vertexColors, maps, alphaCutoff } = frame.materials[material];
  let { opacity } = frame.materials[material];
  if (vertexColors) opacity *= colorAt(frame.meshes[mesh], spot.indices, spot.weights)[3];
  const channel = maps.at(0)?.channels.opacity;
  if (channel !== undefined) {
    const lookup = lookupOf(frame, maps[0], spot);
    opacity *= valueAt(frame.textures, maps[0], lookup)[channel];
  }
  return alphaCutoff === null ? opacity : Number(opacity >= alphaCutoff);
}

/** For an instance that is cut: whether a sample, in this cell of the masks, finds the surface there. */
export function keepsPoint(frame: Mapped, spot: Spot, cell: number): boolean {
  const opacity = opacityAt(frame, spot);
  return frame.settings.transparency === 'mask' ? rankOf(cell, spot.instance) + 0.5 <= 16 * opacity : opacity > 0;
}

const COLORS = ['color', 'emission', 'specular', 'mirror'] as const;
const NUMBERS = ['opacity', 'shininess', 'roughness', 'metallic', 'transmission'] as const;

function applyMap(material: Editable, { channels }: PreparedMap, texel: Texel): void {
  for (const value of COLORS) if (value in channels) material[value] = mul(material[value], vec3At(texel, 0));
  for (const value of NUMBERS) {
    const channel = channels[value];
    if (channel !== undefined) material[value] *= texel[channel];
  }
  if (channels.ior !== undefined) material.ior = Math.max(material.ior * texel[channels.ior], 0.1);
  if (channels.occlusion !== undefined)
    material.occlusion += material.occlusionStrength * (texel[channels.occlusion] - 1);
  if (channels.normal !== undefined) {
    const strength = material.normalStrength;
    material.bump = [(2 * texel[0] - 1) * strength, (2 * texel[1] - 1) * strength, 2 * texel[2] - 1];
  }
}
