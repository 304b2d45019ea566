import { expect, test } from 'vitest';
import { describeScene } from '../../src/info.ts';
import { load } from '../../src/load.ts';
import { compressedGlb, GltfFile, TRIANGLE } from '../support/gltf.ts';

const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const boundsOf = async (file: GltfFile) => Object.values(describeScene(await file.scene()).bounds).flat();
const QUARTER_TURN_Z = [0, 0, Math.SQRT1_2, Math.SQRT1_2];

test('a node scales, turns and moves, inside its parent', async () => {
  const nodes = [
    { children: [1], translation: [10, 0, 0], scale: [1, 1, -1] },
    { mesh: 0, scale: [2, 3, 1], rotation: QUARTER_TURN_Z, translation: [0, 0, 5] },
  ];
  expect(await boundsOf(new GltfFile().mesh().with({ nodes }))).toEqual(near([7, 0, -5, 10, 2, -5]));
});

test('a matrix keeps its shear and its zero scale', async () => {
  const nodes = [{ mesh: 0, matrix: [1, 0, 0, 0, 4, 1, 0, 0, 0, 0, 0, 0, 0, 0, 2, 1] }];
  expect(await boundsOf(new GltfFile().mesh().with({ nodes }))).toEqual([0, 0, 2, 4, 1, 2]);
});

test('only the default scene shows, and its nodes share their mesh', async () => {
  const file = new GltfFile().mesh().with({
    nodes: [{ mesh: 0 }, { mesh: 0, name: 'b' }, { mesh: 0, name: 'c' }],
    scenes: [{ nodes: [0] }, { nodes: [1, 2] }],
    scene: 1,
  });
  const { parts } = await file.model();
  expect(parts.map(({ name }) => name)).toEqual(['b', 'c']);
  expect(parts[0].mesh).toBe(parts[1].mesh);
});

test.each([
  [0, 'points', [0, 1, 2, 3]],
  [1, 'lines', [0, 1, 2, 3]],
  [2, 'lines', [0, 1, 1, 2, 2, 3, 3, 0]],
  [3, 'lines', [0, 1, 1, 2, 2, 3]],
  [4, 'indices', [0, 1, 2]],
  [5, 'indices', [0, 1, 2, 1, 3, 2]],
  [6, 'indices', [1, 2, 0, 2, 3, 0]],
])('mode %i gives %s', async (mode, key, corners) => {
  const file = new GltfFile();
  file.mesh({ NORMAL: file.accessor('VEC3', Array(12).fill(1)) }, { mode }, [...TRIANGLE, 1, 1, 0]);
  expect([...(await file.model()).parts[0].mesh[key]]).toEqual(corners);
});

test('a primitive without normals is flat, even across a shallow fold', async () => {
  const file = new GltfFile().mesh({}, { mode: 5 }, [...TRIANGLE, 1, 1, 0.1]);
  const { normals } = (await file.model()).parts[0].mesh;
  const tilted = [-0.1, -0.1, 1].map((x) => x / Math.sqrt(1.02));
  expect([...normals]).toEqual(near([0, 0, 1, 0, 0, 1, 0, 0, 1, ...tilted, ...tilted, ...tilted]));
});

test.each([false, true])('sparse positions, with a base view: %s', async (hasBase) => {
  const file = new GltfFile().mesh({}, {}, [9, 9, 9, ...Array(9).fill(0)]);
  const indices = { bufferView: file.view(Uint8Array.of(1, 2)), componentType: 5121 };
  const sparse = { count: 2, indices, values: { bufferView: file.view(Float32Array.of(2, 0, 0, 0, 3, 0)) } };
  Object.assign(file.json.accessors[0], { count: 3, sparse }, hasBase ? { byteOffset: 12 } : { bufferView: undefined });
  expect(await boundsOf(file)).toEqual([0, 0, 0, 2, 3, 0]);
});

test('quantised and interleaved attributes', async () => {
  const file = new GltfFile().with({ extensionsRequired: ['KHR_mesh_quantization'] });
  const POSITION = file.accessor('VEC3', Int8Array.of(-128, 0, 0, 99, 127, 0, 0, 99, 0, 127, 0, 99), {
    normalized: true,
    count: 3,
  });
  file.json.bufferViews[0].byteStride = 4;
  const COLOR_0 = file.accessor('VEC3', new Uint8Array(9).fill(51), { normalized: true });
  const { positions, colors } = (await file.mesh({ POSITION, COLOR_0 }).model()).parts[0].mesh;
  expect([...positions]).toEqual([-1, 0, 0, 1, 0, 0, 0, 1, 0]);
  expect([...colors.slice(8)]).toEqual(near([0.2, 0.2, 0.2, 1]));
});

test.each(['draco', 'meshopt'] as const)('%s is decoded', async (codec) => {
  const { triangles, bounds, warnings } = describeScene(await load({ 'a.glb': await compressedGlb(codec) }));
  expect([triangles, warnings]).toEqual([4, []]);
  expect([...bounds.min, ...bounds.max]).toEqual(near([0, 0, 0, 1, 2, 3], 3));
});

test("instances lie in their node's space", async () => {
  const file = new GltfFile().mesh().with({ extensionsUsed: ['EXT_mesh_gpu_instancing'] });
  const attributes = {
    TRANSLATION: file.accessor('VEC3', [0, 0, 0, 0, 0, 4]),
    ROTATION: file.accessor('VEC4', [0, 0, 0, 1, ...QUARTER_TURN_Z]),
  };
  file.json.nodes = [{ mesh: 0, scale: [2, 2, 2], extensions: { EXT_mesh_gpu_instancing: { attributes } } }];
  expect(await boundsOf(file)).toEqual(near([-2, 0, 0, 2, 2, 8]));
});

test("morph targets take the node's weights, else the mesh's", async () => {
  const file = new GltfFile().with({ nodes: [{ mesh: 0 }, { mesh: 0, weights: [1] }], scenes: [{ nodes: [0, 1] }] });
  file.mesh({}, { targets: [{ POSITION: file.accessor('VEC3', [0, 0, 4, 0, 0, 4, 0, 0, 4]) }] });
  file.json.meshes[0].weights = [0.25];
  expect(await boundsOf(file)).toEqual([0, 0, 1, 1, 1, 4]);
});

test("a skin follows its joints, and not its node's transform", async () => {
  const file = new GltfFile();
  const JOINTS_0 = file.accessor('VEC4', Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0));
  file.mesh({ JOINTS_0, WEIGHTS_0: file.accessor('VEC4', [1, 0, 0, 0, 0.5, 0.5, 0, 0, 1, 0, 0, 0]) });
  const lifted = (y: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1];
  file.with({
    nodes: [{ mesh: 0, skin: 0, translation: [50, 0, 0] }, { children: [2] }, { translation: [2, 1, 0] }],
    skins: [{ joints: [1, 2], inverseBindMatrices: file.accessor('MAT4', [...lifted(0), ...lifted(-1)]) }],
  });
  expect(await boundsOf(file)).toEqual(near([0, 0, 0, 2, 1, 0]));
});

test.each([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
])('text saved with %s, and a buffer beside it', async (_, save) => {
  const file = new GltfFile().mesh().with({ nodes: [{ mesh: 0, name: 'café' }] });
  const { assets } = await load({ 'A.GLTF': save(file.text('my%20data.bin')), 'my data.bin': file.binary });
  expect(assets.models['A.GLTF']).toEqual(await file.model());
});
