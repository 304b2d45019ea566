import {
  Document,
  type Material as Source,
  type Texture as SourceTexture,
  type TextureInfo,
} from '@gltf-transform/core';
import type { EmissiveStrength, IOR, Transmission, Volume } from '@gltf-transform/extensions';
import { clamp, largest, map, vec3At } from '../../geometry/vec3.ts';
import type { Material } from '../../scene/schema/materials.ts';
import type { Texture } from '../../scene/schema/textures.ts';
import type { ReadContext } from '../models.ts';
import type { Gltf } from './document.ts';
import { pictureReader, samplingOf, texCoordOf } from './textures.ts';

export interface GltfMaterial {
  /** Unique in the model. */
  readonly name: string;
  readonly material: Material;
  /** The TEXCOORD attributes that become a mesh's two sets of UVs. */
  readonly uvSets: readonly number[];
  /** Whether alpha is ignored, that of vertex colours too. */
  readonly isOpaque: boolean;
}

type MapReader = (texture?: SourceTexture | null, info?: TextureInfo | null) => Promise<Texture | undefined>;

/** Converts each material once, when it is first used. Null stands for glTF's default material. */
export function materialReader(gltf: Gltf, context: ReadContext): (source: Source | null) => Promise<GltfMaterial> {
  const pictureOf = pictureReader(gltf, context);
  const fallback = new Document().createMaterial('default');
  const names = uniqueNames([...gltf.root.listMaterials(), fallback]);

  async function read(source: Source): Promise<GltfMaterial> {
    const name = names.get(source) as string;
    // Sets 0 and 1 keep their places. A higher one takes a place that no map uses.
    const uvSets = [0, 1];
    const taken = new Set<number>();
    const material = await convert(source, async (picture, info) => {
      const texture = picture && info && (await pictureOf(picture));
      if (!texture) return undefined;
      const texCoord = texCoordOf(info);
      const uvSet = uvSets.includes(texCoord) ? uvSets.indexOf(texCoord) : [1, 0].find((set) => !taken.has(set));
      if (uvSet === undefined) {
        context.warn(
          `${context.file}: material "${name}" uses more than two UV sets; a map on set ${texCoord} is left out`,
        );
        return undefined;
      }
      uvSets[uvSet] = texCoord;
      taken.add(uvSet);
      return { texture, uvSet, ...samplingOf(info) };
    });
    return { name, material, uvSets, isOpaque: source.getAlphaMode() === 'OPAQUE' };
  }

  const converted = new Map<Source | null, Promise<GltfMaterial>>();
  return (source) => {
    const material = converted.get(source) ?? read(source ?? fallback);
    converted.set(source, material);
    return material;
  };
}

/** A material without a name, or with an earlier one's, is known by its number too. */
function uniqueNames(sources: readonly Source[]): Map<Source, string> {
  const names = new Set<string>();
  return new Map(
    sources.map((source, i) => {
      let name = source.getName() || `material ${i}`;
      while (names.has(name)) name += ` ${i}`;
      names.add(name);
      return [source, name];
    }),
  );
}

const fraction = (value: number): number => clamp(value, 0, 1);

const varying = <Value>(factor: Value, texture?: Texture, channel?: Texture['channel']) =>
  texture ? { ...texture, ...(channel && { channel }), factor } : factor;

async function convert(source: Source, mapOf: MapReader): Promise<Material> {
  const baseMap = await mapOf(source.getBaseColorTexture(), source.getBaseColorTextureInfo());
  const alphaMode = source.getAlphaMode();
  const base: Material = {
    color: varying(map(vec3At(source.getBaseColorFactor(), 0), fraction), baseMap),
    doubleSided: source.getDoubleSided(),
    ...(alphaMode !== 'OPAQUE' && { opacity: varying(fraction(source.getAlpha()), baseMap, 'a') }),
    ...(alphaMode === 'MASK' && { alphaCutoff: Math.max(source.getAlphaCutoff(), 0) }),
  };
  if (source.getExtension('KHR_materials_unlit')) return { model: 'unlit', ...base };

  const metalMap = await mapOf(source.getMetallicRoughnessTexture(), source.getMetallicRoughnessTextureInfo());
  const normal = await mapOf(source.getNormalTexture(), source.getNormalTextureInfo());
  const occlusion = await mapOf(source.getOcclusionTexture(), source.getOcclusionTextureInfo());
  return {
    model: 'pbr',
    ...base,
    roughness: varying(fraction(source.getRoughnessFactor()), metalMap, 'g'),
    metallic: varying(fraction(source.getMetallicFactor()), metalMap, 'b'),
    ...(normal && { normal: { ...normal, strength: source.getNormalScale() } }),
    ...(occlusion && { occlusion: { ...occlusion, strength: fraction(source.getOcclusionStrength()) } }),
    ...(await emissionOf(source, mapOf)),
    ...(await glassOf(source, mapOf)),
  };
}

async function emissionOf(source: Source, mapOf: MapReader): Promise<Material> {
  const strength = source.getExtension<EmissiveStrength>('KHR_materials_emissive_strength')?.getEmissiveStrength() ?? 1;
  const radiance = map(source.getEmissiveFactor(), (value) => Math.max(value * strength, 0));
  if (largest(radiance) === 0) return {};
  const texture = await mapOf(source.getEmissiveTexture(), source.getEmissiveTextureInfo());
  // Without its picture, the factor would light up the whole surface.
  if (source.getEmissiveTexture() && !texture) return {};
  return { emission: varying(radiance, texture), backEmission: source.getDoubleSided() };
}

async function glassOf(source: Source, mapOf: MapReader): Promise<Material> {
  const ior = source.getExtension<IOR>('KHR_materials_ior')?.getIOR();
  // An index of 0 stands for an infinite one.
  const index = ior === undefined ? {} : { ior: clamp(ior || Infinity, 1, 10) };
  const glass = source.getExtension<Transmission>('KHR_materials_transmission');
  if (!glass) return index;
  const texture = await mapOf(glass.getTransmissionTexture(), glass.getTransmissionTextureInfo());
  return {
    ...index,
    transmission: varying(fraction(glass.getTransmissionFactor()), texture, 'r'),
    ...volumeOf(source.getExtension<Volume>('KHR_materials_volume')),
  };
}

/** A thickness only stands in for the mesh, which rays measure for themselves. */
function volumeOf(volume: Volume | null): Material {
  if (!volume?.getThicknessFactor()) return { thin: true };
  const color = map(volume.getAttenuationColor(), fraction);
  const distance = volume.getAttenuationDistance();
  const absorbs = distance > 0 && distance < Infinity && color.some((share) => share < 1);
  return { thin: false, ...(absorbs && { attenuation: { color, distance } }) };
}
