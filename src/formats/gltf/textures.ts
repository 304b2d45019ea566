import { type Texture as GltfTexture, TextureInfo } from '@gltf-transform/core';
import type { Transform } from '@gltf-transform/extensions';
import type { Texture } from '../../scene/schema/textures.ts';
import type { ReadContext } from '../models.ts';
import { dataOf, isDataUri, pathOf } from './buffers.ts';
import type { Gltf } from './document.ts';

/** Gives the name under which a picture was loaded; or nothing, after a warning. Each is loaded once. */
export function pictureReader(
  { root, json, buffers }: Gltf,
  context: ReadContext,
): (texture: GltfTexture) => Promise<string | undefined> {
  async function load(index: number): Promise<string | undefined> {
    const image = json.images.at(index);
    const at = `images[${index}]`;
    if (image?.bufferView !== undefined) {
      const { buffer, byteOffset, byteLength } = json.bufferViews[image.bufferView];
      return context.picture(at, buffers[buffer].subarray(byteOffset, byteOffset + byteLength));
    }
    if (!image?.uri) {
      context.warn(`${context.file}: ${image ? at : 'a texture'} has no picture that can be read`);
      return undefined;
    }
    if (!isDataUri(image.uri)) return context.picture(pathOf(image.uri));
    return context.picture(at, dataOf(image.uri, { file: context.file, at }));
  }

  const textures = root.listTextures();
  const loaded = new Map<GltfTexture, Promise<string | undefined>>();
  return (texture) => {
    const picture = loaded.get(texture) ?? load(textures.indexOf(texture));
    loaded.set(texture, picture);
    return picture;
  };
}

const transformOf = (info: TextureInfo): Transform | null => info.getExtension<Transform>('KHR_texture_transform');

/** The number of the TEXCOORD attribute. */
export const texCoordOf = (info: TextureInfo): number => transformOf(info)?.getTexCoord() ?? info.getTexCoord();

/** How a picture is laid on the UVs, and filtered. */
export function samplingOf(info: TextureInfo): Omit<Texture, 'texture'> {
  const transform = transformOf(info);
  return {
    wrap: [wrapOf(info.getWrapS()), wrapOf(info.getWrapT())],
    filter: filterOf(info),
    ...(transform && {
      scale: transform.getScale(),
      rotation: (transform.getRotation() * 180) / Math.PI,
      offset: transform.getOffset(),
    }),
  };
}

function wrapOf(mode: number): 'clamp' | 'mirror' | 'repeat' {
  if (mode === TextureInfo.WrapMode.CLAMP_TO_EDGE) return 'clamp';
  return mode === TextureInfo.WrapMode.MIRRORED_REPEAT ? 'mirror' : 'repeat';
}

function filterOf(info: TextureInfo): Texture['filter'] {
  if (info.getMagFilter() === TextureInfo.MagFilter.NEAREST) return 'nearest';
  const { NEAREST, LINEAR } = TextureInfo.MinFilter;
  return info.getMinFilter() === NEAREST || info.getMinFilter() === LINEAR ? 'bilinear' : 'trilinear';
}
