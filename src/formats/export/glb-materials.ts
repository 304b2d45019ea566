import { type Document, type Material, type Texture, TextureInfo } from '@gltf-transform/core';
import {
  KHRMaterialsEmissiveStrength,
  KHRMaterialsIOR,
  KHRMaterialsTransmission,
  KHRMaterialsUnlit,
  KHRMaterialsVolume,
  KHRTextureTransform,
} from '@gltf-transform/extensions';
import { add, clamp, largest, map, scale } from '../../geometry/vec3.ts';
import { isMicrofacet } from '../../prepare/materials.ts';
import type { MapTarget, PreparedMaterial } from '../../prepare/prepared.ts';
import type { Job } from './job.ts';
import type { Look, PictureMap } from './looks.ts';
import { type Channel, keyOf, numberOf, packPng, rgbOf } from './pack.ts';

const TARGETS: readonly MapTarget[] = [
  'color',
  'opacity',
  'emission',
  'roughness',
  'metallic',
  'normal',
  'occlusion',
  'transmission',
];
export const gltfHolds = (target: MapTarget): boolean => TARGETS.includes(target);

const { REPEAT, CLAMP_TO_EDGE, MIRRORED_REPEAT } = TextureInfo.WrapMode;
const WRAPS = { repeat: REPEAT, clamp: CLAMP_TO_EDGE, mirror: MIRRORED_REPEAT };

const placingOf = ({ uvSet, scale, rotation, offset }: PictureMap): string => `${[uvSet, scale, rotation, offset]}`;

/** The nearest that glTF's one model comes. A highlight's exponent gives the roughness, and a mirror is a metal. */
function physicalOf(values: PreparedMaterial): Pick<PreparedMaterial, 'color' | 'metallic' | 'roughness'> {
  const { color, mirror, specular, shininess, transmission } = values;
  if (isMicrofacet(values)) return values;
  const polished = values.blurs ? values.roughness : 0;
  if (transmission > 0) return { color, metallic: 0, roughness: polished };
  if (largest(mirror) > largest(color)) return { color: add(color, mirror), metallic: 1, roughness: polished };
  return { color, metallic: 0, roughness: largest(specular) > 0 ? (2 / (shininess + 2)) ** 0.25 : 1 };
}

/** Adds materials to a document, with their pictures. */
export class MaterialWriter {
  private readonly materials = new Map<Look, Material>();
  private readonly textures = new Map<string, Texture>();

  constructor(
    private readonly document: Document,
    private readonly warn: Job['warn'],
  ) {}

  async materialOf(look: Look): Promise<Material> {
    const material = this.materials.get(look) ?? (await this.convert(look));
    this.materials.set(look, material);
    return material;
  }

  private async convert(look: Look): Promise<Material> {
    const { name, values, maps } = look;
    const { color, metallic, roughness } = physicalOf(values);
    const isBlended = values.opacity < 1 || maps.opacity || look.isTranslucent;
    const material = this.document
      .createMaterial(name)
      .setBaseColorFactor([...map(color, (x) => Math.min(x, 1)), values.opacity])
      .setMetallicFactor(metallic)
      .setRoughnessFactor(roughness)
      .setDoubleSided(values.doubleSided)
      .setAlphaMode(values.alphaCutoff !== null ? 'MASK' : isBlended ? 'BLEND' : 'OPAQUE')
      .setAlphaCutoff(values.alphaCutoff ?? 0.5);
    const base = [...rgbOf(maps.color), ...(maps.opacity ? [numberOf(maps.opacity)] : [])];
    await this.attach(base, true, (texture) => material.setBaseColorTexture(texture).getBaseColorTextureInfo());
    if (values.model === 'unlit' && largest(values.emission) === 0) {
      return material.setExtension(
        'KHR_materials_unlit',
        this.document.createExtension(KHRMaterialsUnlit).createUnlit(),
      );
    }

    await this.attach([undefined, numberOf(maps.roughness), numberOf(maps.metallic)], false, (texture) =>
      material.setMetallicRoughnessTexture(texture).getMetallicRoughnessTextureInfo(),
    );
    await this.attach(rgbOf(maps.normal), false, (texture) =>
      material.setNormalTexture(texture).setNormalScale(values.normalStrength).getNormalTextureInfo(),
    );
    await this.attach([numberOf(maps.occlusion), undefined, undefined], false, (texture) =>
      material
        .setOcclusionTexture(texture)
        .setOcclusionStrength(clamp(values.occlusionStrength, 0, 1))
        .getOcclusionTextureInfo(),
    );
    await this.addEmission(material, look);
    await this.addGlass(material, look);
    return material;
  }

  private async addEmission(material: Material, { values: { emission }, maps }: Look): Promise<void> {
    const strength = Math.max(largest(emission), 1);
    material.setEmissiveFactor([...scale(emission, 1 / strength)]);
    await this.attach(rgbOf(maps.emission), true, (texture) =>
      material.setEmissiveTexture(texture).getEmissiveTextureInfo(),
    );
    if (strength === 1) return;
    const bright = this.document.createExtension(KHRMaterialsEmissiveStrength).createEmissiveStrength();
    material.setExtension(bright.extensionName, bright.setEmissiveStrength(strength));
  }

  private async addGlass(material: Material, { values, maps }: Look): Promise<void> {
    if (values.ior !== 1.5) {
      const index = this.document.createExtension(KHRMaterialsIOR).createIOR();
      material.setExtension(index.extensionName, index.setIOR(Math.max(values.ior, 1)));
    }
    if (values.transmission === 0) return;
    const glass = this.document.createExtension(KHRMaterialsTransmission).createTransmission();
    material.setExtension(glass.extensionName, glass.setTransmissionFactor(values.transmission));
    await this.attach([numberOf(maps.transmission), undefined, undefined], false, (texture) =>
      glass.setTransmissionTexture(texture).getTransmissionTextureInfo(),
    );
    if (values.thin) return;
    const volume = this.document.createExtension(KHRMaterialsVolume).createVolume().setThicknessFactor(1);
    const most = largest(values.absorption);
    if (most > 0)
      volume
        .setAttenuationDistance(1 / most)
        .setAttenuationColor([...map(values.absorption, (x) => Math.exp(-x / most))]);
    material.setExtension(volume.extensionName, volume);
  }

  /** Packs the channels, if there are any, into a picture that `use` puts in its slot. */
  private async attach(
    channels: Channel[],
    srgb: boolean,
    use: (texture: Texture) => TextureInfo | null,
  ): Promise<void> {
    const [first, ...others] = channels.flatMap((channel) => (channel ? [channel[0]] : []));
    if (!first) return;
    const stray = others.find((other) => placingOf(other) !== placingOf(first));
    if (stray) this.warn(`"${stray.texture}" shares a picture with "${first.texture}" in glTF, and takes its placing`);
    const key = keyOf(channels, srgb);
    const texture =
      this.textures.get(key) ??
      this.document
        .createTexture()
        .setMimeType('image/png')
        .setImage(await packPng(channels, srgb));
    this.textures.set(key, texture);
    const info = use(texture);
    if (info) this.place(info, first);
  }

  private place(info: TextureInfo, { uvSet, wrap, filter, scale, rotation, offset }: PictureMap): void {
    const [s, t] = typeof wrap === 'string' ? [wrap, wrap] : wrap;
    info.setTexCoord(uvSet).setWrapS(WRAPS[s]).setWrapT(WRAPS[t]);
    if (filter === 'nearest')
      info.setMagFilter(TextureInfo.MagFilter.NEAREST).setMinFilter(TextureInfo.MinFilter.NEAREST);
    if (filter === 'bilinear') info.setMinFilter(TextureInfo.MinFilter.LINEAR);
    if (scale.every((x) => x === 1) && rotation === 0 && !offset.some(Boolean)) return;
    const transform = this.document.createExtension(KHRTextureTransform).createTransform();
    transform
      .setScale([...scale])
      .setRotation((rotation * Math.PI) / 180)
      .setOffset([...offset]);
    info.setExtension(transform.extensionName, transform);
  }
}
