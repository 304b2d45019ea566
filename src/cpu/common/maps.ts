// Varies a material over a surface, by its maps and the mesh's colours.

import { add, mul, sub, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Covered } from '../../prepare/coverage.ts';
import { rankOf } from '../../prepare/masks.ts';
import type { Frame, PreparedMap, PreparedMaterial } from '../../prepare/prepared.ts';
import { colorAt } from './geometry.ts';
import { lookupOf, type Spot } from './lookup.ts';
import { weighted } from './math.ts';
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
  return material;
}

const NO_SPREAD: Spot['spread'] = [
  [0, 0],
  [0, 0],
];

/** Opacity alone, from the full-size picture, so that a cut edge does not thin out with distance. */
export function opacityAt(frame: Mapped, instance: number, indices: Vec3, weights: Vec3): number {
  const { mesh, material } = frame.instances[instance];
  const { vertexColors, maps, alphaCutoff } = frame.materials[material];
  let { opacity } = frame.materials[material];
  if (vertexColors) opacity *= colorAt(frame.meshes[mesh], indices, weights)[3];
  const channel = maps.at(0)?.channels.opacity;
  if (channel !== undefined) {
    const lookup = lookupOf(frame, maps[0], spotOnMesh(frame, instance, indices, weights));
    opacity *= valueAt(frame.textures, maps[0], lookup)[channel];
  }
  return alphaCutoff === null ? opacity : Number(opacity >= alphaCutoff);
}

/** For an instance that is cut: whether a sample, in this cell of the masks, finds the surface there. */
export function keepsPoint(frame: Mapped, instance: number, indices: Vec3, weights: Vec3, cell: number): boolean {
  const opacity = opacityAt(frame, instance, indices, weights);
  return frame.settings.transparency === 'mask' ? rankOf(cell, instance) + 0.5 <= 16 * opacity : opacity > 0;
}

/** With no footprint. */
function spotOnMesh({ instances, meshes }: Mapped, instance: number, indices: Vec3, weights: Vec3): Spot {
  const { mesh, own } = instances[instance];
  const [a, b, c] = indices.map((vertex) => mul(vec3At(meshes[mesh].positions, vertex), own.ownScale));
  const point = add(own.ownOffset, weighted([a, b, c], weights));
  return { instance, indices, weights, spread: NO_SPREAD, point, edges: [sub(b, a), sub(c, a)] };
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
