// DamagedHelmet, read once by twinray's loader and handed to three.js as it is.

import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  EquirectangularReflectionMapping,
  FloatType,
  LinearFilter,
  LinearMipmapLinearFilter,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  NoColorSpace,
  RepeatWrapping,
  SRGBColorSpace,
} from 'three/webgpu';
import type { Picture } from '../src/image/picture.ts';
import { load } from '../src/load.ts';
import type { Scene } from '../src/scene/scene.ts';

export const HELMET_FILE = 'gltf/DamagedHelmet/glTF-Binary/DamagedHelmet.glb';
/** From here it covers about a third of the frame. */
export const HELMET_DISTANCE = 3.1;
export const HELMET_EYE = { position: [1.5, 0.3, 2.2], target: [0, 0, 0], fov: 40 } as const;
export const SKY_FILE = 'hdr/venice.hdr';

/** What three.js's `GLTFLoader` would make, which cannot decode pictures under Node. */
export function helmetMesh(scene: Scene): Mesh {
  const [{ parts, materials }] = Object.values(scene.assets?.models ?? {});
  const [{ mesh, matrix, material }] = parts;
  const geometry = new BufferGeometry().setIndex(new BufferAttribute(mesh.indices.slice(), 1));
  const lists = { position: mesh.positions, normal: mesh.normals, uv: mesh.uvs, tangent: mesh.tangents };
  for (const [name, list = []] of Object.entries(lists)) {
    geometry.setAttribute(name, new BufferAttribute(new Float32Array(list), (3 * list.length) / mesh.positions.length));
  }
  if (matrix) geometry.applyMatrix4(new Matrix4().fromArray(matrix));

  const slots = materials[material] as Record<string, { texture: string }>;
  const map = (slot: string, colorSpace: string = NoColorSpace): DataTexture =>
    Object.assign(textureOf(pictureIn(scene, slots[slot].texture)), { colorSpace });
  const roughnessAndMetal = map('roughness');
  const surface = new MeshStandardMaterial({
    map: map('color', SRGBColorSpace),
    metalness: 1,
    metalnessMap: roughnessAndMetal,
    roughnessMap: roughnessAndMetal,
    normalMap: map('normal'),
    aoMap: map('occlusion'),
    emissive: 'white',
    emissiveMap: map('emission', SRGBColorSpace),
  });
  return new Mesh(geometry, surface);
}

/** The sky lights the helmet but does not show, since it would add pixels with no noise. */
export function helmetUnderSky(file: string, sky: string): Promise<Scene> {
  return load({ objects: [{ shape: 'model', file }], environment: { texture: sky }, background: 0 });
}

/** For three.js, a panorama's rows run from the bottom and its middle lies a quarter turn on, toward +x. */
export function skyTexture(scene: Scene, sky: string): DataTexture {
  const { texels, width, height } = pictureIn(scene, sky);
  const turned = Float32Array.from(texels, (_, at) => {
    const [column, row] = [at % (4 * width), Math.floor(at / (4 * width))];
    return texels[4 * width * (height - 1 - row) + ((column + width) % (4 * width))];
  });
  const texture = textureOf({ texels: turned, width, height });
  return Object.assign(texture, { type: FloatType, mapping: EquirectangularReflectionMapping });
}

function pictureIn({ assets }: Scene, name: string): Picture {
  const picture = assets?.pictures?.[name];
  if (!picture) throw new Error(`${name} could not be read`);
  return picture;
}

function textureOf({ texels, width, height }: Picture): DataTexture {
  return Object.assign(new DataTexture(texels, width, height), {
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    magFilter: LinearFilter,
    minFilter: LinearMipmapLinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
  });
}
