// DamagedHelmet, read once by twinray's loader and handed to three.js as it is.

import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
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
import type { Scene } from '../src/scene/scene.ts';

export const HELMET_FILE = 'gltf/DamagedHelmet/glTF-Binary/DamagedHelmet.glb';
/** From here it covers about a third of the frame. */
export const HELMET_DISTANCE = 3.1;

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

export function pictureIn({ assets }: Scene, name: string): Picture {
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
