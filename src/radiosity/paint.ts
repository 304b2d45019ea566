// What a baked surface shows: its vertex colours, and the one picture that they multiply.

import { weighted } from '../cpu/common/math.ts';
import { sobolPair } from '../cpu/common/random.ts';
import { ownLight } from '../cpu/common/shading.ts';
import type { Surface } from '../cpu/common/surface.ts';
import { inTriangle } from '../cpu/common/warps.ts';
import { toneMap } from '../cpu/display/tone_map.ts';
import { pick } from '../cpu/path/sources.ts';
import { surfaceFrom } from '../cpu/radiosity/shots.ts';
import { add, clamp, largest, mul, ONE, scale, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { Placed } from '../prepare/flatten.ts';
import { checkMaterial } from '../prepare/material-values.ts';
import type { Frame } from '../prepare/prepared.ts';
import { sumsOf } from '../prepare/sources.ts';
import type { Material } from '../scene/schema/materials.ts';
import type { Tile } from './tiles.ts';

/** The points over which a map's mean is taken. */
const SAMPLES = 256;
/** Glass cannot bend light in an unlit material, so it is a veil that hides this much. */
const GLASS_OPACITY = 0.25;
/** A picture is said to be dimmed if this share of the vertices would need this much of it. */
const DIMMED = { share: 0.1, gain: 1.5 };

const SHOWN = ['color', 'emission'] as const;

/** Mirrors, metals and glass pass on what falls on them as if they were matte. */
const albedoOf = ({ lobes, material }: Surface): Vec3 =>
  [lobes.diffuse, material.mirror, scale(lobes.gloss, material.metallic), scale(material.color, lobes.clear)].reduce(
    add,
  );

const over = (a: Vec3, b: Vec3): Vec3 => [b[0] && a[0] / b[0], b[1] && a[1] / b[1], b[2] && a[2] / b[2]];

export class Paint {
  readonly material: Material;
  /** Multiplies the vertices' alpha. */
  readonly solidity: number;
  /** Whether the first and the second set of UVs are needed. */
  readonly uvSets: readonly boolean[];
  private readonly at: string;
  private readonly averaged: readonly string[];
  /** What the maps do, in the mean: to the reflectance, to the surface's own light, and by the kept picture. */
  private readonly tints: Record<'albedo' | 'own' | 'picture', Vec3>;
  private readonly vertices = { all: 0, dimmed: 0 };

  /** `unmapped` is the frame with no maps on its materials. */
  constructor(
    private readonly frame: Frame,
    unmapped: Frame,
    instance: number,
    { material, materialName, path }: Placed,
    tiles: readonly Tile[],
  ) {
    this.at = materialName === undefined ? `${path}.material` : `materials.${materialName}`;
    const { values, uses } = checkMaterial(material, this.at);
    const { maps } = frame.materials[frame.instances[instance].material];
    const mesh = frame.meshes[frame.instances[instance].mesh];
    this.uvSets = [mesh.uvs, mesh.uvs1].map((uvs) => maps.length > 0 && uvs !== undefined);

    // A black surface with a glowing picture, such as a screen, keeps that one.
    const shown = largest(values.color) > 0 ? 'color' : 'emission';
    const [given, use] = [material[shown], uses[shown]];
    const isPlain = use && 'texture' in use && !use.projection && !use.range && this.uvSets[use.uvSet];
    const picture = isPlain && typeof given === 'object' && 'texture' in given ? given : undefined;
    const color = picture ? { ...picture, factor: 1 } : 1;
    const { opacity, alphaCutoff } = material;
    this.material = { model: 'unlit', color, opacity, alphaCutoff, doubleSided: false };
    this.averaged = SHOWN.filter((key) => uses[key] && !(picture && key === shown));

    const places = placesOn(tiles, maps.length > 0 ? SAMPLES : 1);
    const [mapped, bare] = [frame, unmapped].map((each) =>
      places.map(({ triangle, weights }) => surfaceFrom(each, instance, triangle, weights, false)),
    );
    const tintOf = (value: (surface: Surface) => Vec3): Vec3 =>
      maps.length > 0 ? over(mapped.map(value).reduce(add, ZERO), bare.map(value).reduce(add, ZERO)) : ONE;
    this.tints = {
      albedo: tintOf(albedoOf),
      own: tintOf(ownLight),
      picture: picture ? tintOf((surface) => surface.material[shown]) : ONE,
    };
    const clear = mapped.reduce((sum, { lobes }) => sum + lobes.clear / mapped.length, 0);
    this.solidity = 1 - (1 - GLASS_OPACITY) * Math.min(clear, 1);
  }

  /** From 0 to 1, such that the picture's mean colour is displayed as it would be. The surface has no maps. */
  colorOf(surface: Surface, arriving: Vec3): Vec3 {
    const { settings } = this.frame;
    const { albedo, own, picture } = this.tints;
    const leaving = add(mul(mul(albedoOf(surface), albedo), arriving), mul(ownLight(surface), own));
    const color = over(toneMap(settings, scale(leaving, 2 ** settings.exposure)), picture);
    this.vertices.all++;
    if (largest(color) > DIMMED.gain) this.vertices.dimmed++;
    return scale(color, 1 / Math.max(largest(color), 1));
  }

  /** Of the colours given so far. */
  warnings(): string[] {
    const { at, averaged, vertices } = this;
    const warnings = averaged.map((key) => `${at}.${key}: a baked file cannot hold this map, so it takes its mean`);
    if (vertices.dimmed <= DIMMED.share * vertices.all) return warnings;
    return [...warnings, `${at}: vertex colours cannot brighten its picture, so it is too dark; lower the exposure`];
  }
}

/** Spread evenly by area. */
function placesOn(tiles: readonly Tile[], count: number): { triangle: number; weights: Vec3 }[] {
  const sums = sumsOf(tiles.map(({ area }) => area));
  return Array.from({ length: count }, (_, index) => {
    const [u, v] = sobolPair({ pixel: [0, 0], index, seed: 0 }, 0);
    const { index: chosen, rest } = pick(sums, u);
    const { triangle, corners } = tiles[chosen];
    return { triangle, weights: weighted(corners, inTriangle([clamp(rest || 0, 0, 1), v])) };
  });
}
