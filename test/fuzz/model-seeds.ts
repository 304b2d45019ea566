// Valid models that use much of each format.

import { GltfFile } from '../support/gltf.ts';

export const OBJ = `mtllib a.mtl
o first
v 0 0 0 1 0 0
v 1 0 0 0 1 0
v 1 1 0 0 0 1
v 0.5 0.2 0 1 1 1
v 0 1 0.5 1 1 0
vt 0 0
vt 1 0.5
vn 0 0 1
g side
usemtl glass
s 1
f 1/1/1 2/2/1 3/1/1 4/2/1 5/1/1
usemtl wood
s off
f -1/1 -2/2 \\
 -3/1
f 1//1 2//1 5//1
s 2
f 1 3 5
l 1 2 3
p 4
`;

export const MTL = `# Blender
newmtl glass
Ka 0.1 0.1 0.1
Kd 0.5 0.5 1
Ks 0.5 0.5 0.5
Ke 1 1 0
Tf 1 0.5 1
Ns 250
Ni 1.45
d 0.5
illum 7
newmtl wood
Tr 0.1
Pr 0.5
Pm 1
illum 2
map_Kd -s 2 2 1 -o 0.5 0 -clamp on a.png
map_d -imfchan m a.png
map_Ks a.png
bump -bm 0.5 a.png
norm -bm 1 a.png
`;

export const NFF = `b 0.5 0 1
v
from 0 0 5
at 0 0 0
up 0 1 0
angle 45
hither 0.1
resolution 16 12
l 0 0 9
l 1 2 3 1 0.5 0
f 1 0.5 0 0.8 0.25 18 0 0
p 4
0 0 0
1.5 0 0
0.2 0.2 0
0 1 0
pp 3
0 0 1 1 0 0
1 0 1 0 1 0
0 1 1 0 0 1
f 1 1 1 0 0.5 1 0.9 1.5
s 1 2 3 0.5
c
0 0 0 1
0 0 2 0.5
`;

const facet = (z: number) =>
  `facet normal 0 0 1\nouter loop\nvertex 0 0 ${z}\nvertex 1.5 0 0\nvertex 0 1 0\nendloop\nendfacet\n`;
export const TEXT_STL = `solid a\n${facet(0)}${facet(1)}endsolid a\n`;

const floats = (...values: number[]) => Buffer.from(Float32Array.from(values).buffer);
const integers = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);

export const BINARY_STL = Buffer.concat([
  Buffer.from('COLOR=abcd'.padEnd(80)),
  integers(2),
  ...[0, 1].flatMap((z) => [floats(0, 0, 1, 0, 0, z, 1, 0, 0, 0, 1, 0), Buffer.of(31, 0)]),
]);

const plyHeader = (format: string) => `ply
format ${format} 1.0
comment TextureFile a.png
element vertex 4
${['x', 'y', 'z', 'nx', 'ny', 'nz', 's', 't', 'red', 'green', 'blue'].map((name) => `property float ${name}`).join('\n')}
element face 1
property list int int vertex_indices
element tristrips 1
property list int int vertex_indices
element edge 1
property int vertex1
property int vertex2
end_header
`;
const PLY_VERTICES = [0, 1, 3, 2].map((i) => [i & 1, i >> 1, 0, 0, 0, 1, 0.5, i, 1, 0.5, 0]);
const PLY_LISTS = [
  [4, 0, 1, 2, 3],
  [5, 0, 1, 2, 3, -1],
  [0, 2],
];
export const TEXT_PLY =
  plyHeader('ascii') + [...PLY_VERTICES, ...PLY_LISTS].map((row) => `${row.join(' ')}\n`).join('');
export const BINARY_PLY = Buffer.concat([
  Buffer.from(plyHeader('binary_little_endian')),
  floats(...PLY_VERTICES.flat()),
  integers(...PLY_LISTS.flat()),
]);

/** Skinned, morphed, animated, instanced, lit and textured. */
export function richGltf(png: Uint8Array) {
  const file = new GltfFile();
  const each = (...values: number[]) => [...values, ...values, ...values];
  const sparse = {
    count: 1,
    indices: { bufferView: file.view(Uint16Array.of(1)), componentType: 5123 },
    values: { bufferView: file.view(Float32Array.of(0, 0, 1)) },
  };
  file.mesh(
    {
      NORMAL: file.accessor('VEC3', each(0, 0, 1)),
      TEXCOORD_0: file.accessor('VEC2', [0, 0, 1, 0, 0, 1]),
      COLOR_0: file.accessor('VEC4', Uint8Array.from(each(255, 9, 9, 255)), { normalized: true }),
      JOINTS_0: file.accessor('VEC4', Uint8Array.from(each(0, 1, 0, 0))),
      WEIGHTS_0: file.accessor('VEC4', each(0.5, 0.5, 0, 0)),
    },
    {
      indices: file.accessor('SCALAR', Uint16Array.of(0, 1, 2)),
      material: 0,
      mode: 4,
      targets: [{ POSITION: file.accessor('VEC3', each(0, 0, 0.5), { sparse }) }],
    },
  );
  file.mesh({}, { mode: 5 }).mesh({}, { mode: 2 });
  const input = file.accessor('SCALAR', [0, 1]);
  const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const texture = { index: 0, texCoord: 0, extensions: { KHR_texture_transform: { scale: [2, 2], rotation: 1 } } };
  const instancing = { attributes: { TRANSLATION: file.accessor('VEC3', [0, 0, 0, 1, 1, 1]) } };
  const ofMaterial = {
    KHR_materials_ior: { ior: 1.4 },
    KHR_materials_emissive_strength: { emissiveStrength: 2 },
    KHR_materials_transmission: { transmissionFactor: 0.5 },
    KHR_materials_volume: { thicknessFactor: 1, attenuationColor: [1, 0.5, 1], attenuationDistance: 2 },
  };
  const spot = { type: 'spot', color: [1, 1, 1], intensity: 9, spot: { innerConeAngle: 0.1, outerConeAngle: 0.5 } };
  return file.with({
    extensionsUsed: [
      'KHR_lights_punctual',
      'KHR_texture_transform',
      'EXT_mesh_gpu_instancing',
      ...Object.keys(ofMaterial),
    ],
    extensions: { KHR_lights_punctual: { lights: [spot] } },
    scene: 0,
    scenes: [{ nodes: [0, 1, 3, 4] }],
    nodes: [
      { name: 'body', mesh: 0, skin: 0, weights: [0.5] },
      { children: [2], translation: [0, 1, 0], rotation: [0, 0, 0, 1], scale: [1, 2, 1] },
      { mesh: 2, matrix: identity, extensions: { KHR_lights_punctual: { light: 0 } } },
      { camera: 0, translation: [0, 0, 5] },
      { mesh: 1, extensions: { EXT_mesh_gpu_instancing: instancing } },
    ],
    cameras: [{ type: 'perspective', perspective: { yfov: 1, znear: 0.1, zfar: 99 } }],
    skins: [{ joints: [1, 2], inverseBindMatrices: file.accessor('MAT4', [...identity, ...identity]) }],
    animations: [
      {
        name: 'wave',
        channels: [
          { sampler: 0, target: { node: 1, path: 'rotation' } },
          { sampler: 1, target: { node: 0, path: 'weights' } },
        ],
        samplers: [
          { input, output: file.accessor('VEC4', [0, 0, 0, 1, 0, 1, 0, 0]) },
          { input, output: file.accessor('SCALAR', [0, 0, 0, 0, 1, 0]), interpolation: 'CUBICSPLINE' },
        ],
      },
    ],
    images: [{ bufferView: file.view(png), mimeType: 'image/png' }, { uri: 'a.png' }],
    samplers: [{ wrapS: 33071, magFilter: 9728 }],
    textures: [{ source: 0, sampler: 0 }, { source: 1 }],
    materials: [
      {
        name: 'skin',
        pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 0.5], baseColorTexture: texture, roughnessFactor: 0.5 },
        normalTexture: { index: 1, scale: 1 },
        emissiveFactor: [0, 0, 1],
        alphaMode: 'MASK',
        alphaCutoff: 0.5,
        extensions: ofMaterial,
      },
    ],
  });
}
