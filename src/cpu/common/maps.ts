// Varies a material over a surface, by its maps and the mesh's colours.

import { mul, type Vec2, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Covered } from '../../prepare/coverage.ts';
import { rankOf } from '../../prepare/masks.ts';
import type { Frame, PreparedMap, PreparedMaterial, PreparedMesh } from '../../prepare/prepared.ts';
import { colorAt, uvsOf } from './geometry.ts';
import { type Texel, trilinear } from './texture.ts';

export type Mapped = Covered & Pick<Frame, 'textures'>;

/** A point on a triangle, and how its last two weights change from one pixel to the next: across, and down. */
export interface Spot {
  readonly instance: number;
  readonly indices: Vec3;
  readonly weights: Vec3;
  readonly spread: readonly [Vec2, Vec2];
}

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
  for (const map of plain.maps) applyMap(material, map, sampleMap(frame, map, spot));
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
  if (channel !== undefined)
    opacity *= sampleMap(frame, maps[0], { instance, indices, weights, spread: NO_SPREAD })[channel];
  return alphaCutoff === null ? opacity : Number(opacity >= alphaCutoff);
}

/** For an instance that is cut: whether a sample, in this cell of the masks, finds the surface there. */
export function keepsPoint(frame: Mapped, instance: number, indices: Vec3, weights: Vec3, cell: number): boolean {
  const opacity = opacityAt(frame, instance, indices, weights);
  return frame.settings.transparency === 'mask' ? rankOf(cell, instance) + 0.5 <= 16 * opacity : opacity > 0;
}

/** The triangle's UVs as the map places them: the first corner's, and the steps to the other two. */
export function mappedUvs(
  { transform: m, uvSet }: PreparedMap,
  mesh: PreparedMesh,
  indices: Vec3,
): { corner: Vec2; edges: [Vec2, Vec2] } {
  const [a, b, c] = uvsOf(mesh, indices, uvSet).map(([u, v]) => [
    m[0] * u + m[2] * v + m[4],
    m[1] * u + m[3] * v + m[5],
  ]);
  return {
    corner: [a[0], a[1]],
    edges: [
      [b[0] - a[0], b[1] - a[1]],
      [c[0] - a[0], c[1] - a[1]],
    ],
  };
}

const combine = ([a, b]: readonly Vec2[], s: number, t: number): Vec2 => [a[0] * s + b[0] * t, a[1] * s + b[1] * t];

function sampleMap(
  { textures, meshes, instances }: Mapped,
  map: PreparedMap,
  { instance, indices, weights, spread }: Spot,
): Texel {
  const texture = textures[map.texture];
  const { corner, edges } = mappedUvs(map, meshes[instances[instance].mesh], indices);
  let widestSquared = 1;
  for (const step of map.filter === 'trilinear' ? spread : []) {
    const [du, dv] = combine(edges, step[0], step[1]);
    widestSquared = Math.max(widestSquared, (du * texture.width) ** 2 + (dv * texture.height) ** 2);
  }
  const [u, v] = combine(edges, weights[1], weights[2]);
  const detail = Math.min(Math.log2(widestSquared) / 2, 14);
  return trilinear(texture, [corner[0] + u, corner[1] + v], map.wraps, map.filter === 'nearest', detail);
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
