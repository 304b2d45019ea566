import { expect, test } from 'vitest';
import { unpackNormal } from '../../src/geometry/octahedral.ts';
import { describeScene } from '../../src/info.ts';
import { meshBvh } from '../../src/prepare/acceleration.ts';
import { flatten } from '../../src/prepare/flatten.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { clipSeconds } from '../../src/scene/clips.ts';
import { sceneAt } from '../../src/scene/motion.ts';
import { GltfFile } from '../support/gltf.ts';

const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const turnZ = (degrees: number) => [0, 0, Math.sin((degrees * Math.PI) / 360), Math.cos((degrees * Math.PI) / 360)];
const partAt = (scene, time: number) => flatten(sceneAt(scene, time))[0];
const choosing = (scene, keys: object) => ({ ...scene, objects: [{ ...scene.objects[0], ...keys }] });
const xAt = (scene, time: number) => partAt(scene, time).matrix[12];

function withClip(file, path, times, values, { interpolation = 'LINEAR', node = 0, name = '' } = {}) {
  const type = { rotation: 'VEC4', weights: 'SCALAR' }[path] ?? 'VEC3';
  const samplers = [{ input: file.accessor('SCALAR', times), output: file.accessor(type, values), interpolation }];
  const clip = { name, samplers, channels: [{ sampler: 0, target: { node, path } }] };
  return file.with({ animations: [...(file.json.animations ?? []), clip] });
}

const sliding = (times, xs, options = {}, file = new GltfFile().mesh()) =>
  withClip(
    file,
    'translation',
    times,
    xs.flatMap((x) => [x, 0, 0]),
    options,
  );

test.each([
  ['STEP', [2, 6, 0], [2, 2, 2, 6, 6]],
  ['LINEAR', [2, 6, 0], [2, 3, 4, 6, 3]],
  // The values and slopes of t³, which a cubic must follow exactly.
  ['CUBICSPLINE', [99, 1, 3, 27, 27, 27, 48, 64, 99], [1, 1.5 ** 3, 8, 27, 3.5 ** 3]],
])('%s keys', async (interpolation, xs, expected) => {
  const scene = await sliding([1, 3, 4], xs, { interpolation }).scene();
  expect([0, 1.5, 2, 3, 3.5].map((time) => xAt(scene, time))).toEqual(near(expected));
});

test('a frame that falls on a step takes it, although the key is in single precision', async () => {
  expect(xAt(await sliding([0, 0.1, 1], [0, 1, 2], { interpolation: 'STEP' }).scene(), 0.1)).toBe(1);
});

test('rotations turn evenly by the shorter way, and splines of them do not scale', async () => {
  const file = withClip(new GltfFile().mesh(), 'rotation', [0, 1], [...turnZ(0), ...turnZ(120).map((x) => -x)]);
  const flat = [0, 0, 0, 0];
  const keys = [flat, turnZ(0), flat, flat, turnZ(120), flat].flat();
  const scene = await withClip(file, 'rotation', [0, 1], keys, { interpolation: 'CUBICSPLINE' }).scene();
  expect([...partAt(scene, 0.25).matrix.subarray(0, 2)]).toEqual(near([Math.sqrt(0.75), 0.5]));
  expect([...partAt(choosing(scene, { clip: 1 }), 0.5).matrix.subarray(0, 2)]).toEqual(near([0.5, Math.sqrt(0.75)]));
});

test('an object chooses its clip, its start and whether it loops', async () => {
  const scene = await sliding([0, 4], [10, 50], { name: 'Run' }, sliding([0, 2], [1, 3], { name: 'Walk' })).scene();
  const choices = [{}, { loop: false }, { time: 0.25 }, { clip: 'Run' }, { clip: 1 }, { clip: true }, { clip: false }];
  const scenes = choices.map((keys) => choosing(scene, keys));
  expect(scenes.map((chosen) => xAt(chosen, 2.5))).toEqual(near([1.5, 3, 1.75, 35, 35, 35, 0]));
  expect(scenes.map(clipSeconds)).toEqual([2, 2, 2, 4, 4, 4, 0]);
  expect([xAt(scene, 0), describeScene(scene).bounds.min[0]]).toEqual([1, 0]);
  expect(xAt(structuredClone(scene), 1)).toBe(2);
  for (const clip of ['Fly', 2, ['Run', 'Fly']]) {
    expect(() => flatten(choosing(scene, { clip }))).toThrow(/objects\[0\]\.clip.*no clip.*"Walk", "Run"/);
  }
});

test.each([
  [[1, 0], [0, 0], 'key 1 is earlier'],
  [[0, 1], [0], 'need 6 numbers, but there are 3'],
  [[0, 1], [0, Number.NaN], 'not a finite number'],
])('keys at %j of %j are refused', async (times, xs, cause) => {
  await expect(sliding(times, xs).scene()).rejects.toThrow(new RegExp(`animations\\[0\\]\\.samplers\\[0\\].*${cause}`));
});

test('a child follows its parent and keeps its mesh', async () => {
  const nodes = [{ children: [1] }, { mesh: 0, translation: [5, 0, 0] }];
  const scene = await sliding([0, 2], [0, 2], {}, new GltfFile().mesh().with({ nodes })).scene();
  expect(xAt(scene, 1)).toBe(6);
  const [first, second] = [0, 1].map((time) => new Preparer().prepare(scene, { time }));
  expect(second.meshes[0]).toBe(first.meshes[0]);
});

test('morph targets move positions, normals and tangents', async () => {
  const file = new GltfFile();
  const thrice = (type, value) => file.accessor(type, [value, value, value].flat());
  const step = (value) => thrice('VEC3', value);
  const targets = [{ POSITION: step([0, 0, 4]), NORMAL: step([0, 2, 0]) }, { TANGENT: step([0, 8, 0]) }];
  file.mesh({ NORMAL: step([0, 0, 1]), TANGENT: thrice('VEC4', [1, 0, 0, -1]) }, { targets });
  const scene = await withClip(file, 'weights', [0, 1], [0, 0, 1, 0.5]).scene();
  const { positions, normals, tangents } = partAt(scene, 0.5).mesh;
  expect([...positions.slice(3, 6), ...normals.slice(3, 6), ...tangents.slice(4, 8)]).toEqual([
    1, 0, 2, 0, 1, 1, 1, 2, 0, -1,
  ]);
  const [mesh] = new Preparer().prepare(scene, { time: 0.5 }).meshes;
  expect(unpackNormal(mesh.normals[1])).toEqual(near([0, Math.SQRT1_2, Math.SQRT1_2], 3));
});

test('a skin carries flat normals, and tangents that were made at its rest pose', async () => {
  const file = new GltfFile();
  const attributes = {
    JOINTS_0: file.accessor('VEC4', new Uint8Array(12)),
    WEIGHTS_0: file.accessor('VEC4', [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]),
    TEXCOORD_0: file.accessor('VEC2', [0, 1, 1, 1, 0, 0]),
  };
  const pixel = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
  file.mesh(attributes, { material: 0, indices: file.accessor('SCALAR', Uint8Array.of(1, 2, 0)) }).with({
    nodes: [{ mesh: 0, skin: 0 }, { rotation: turnZ(90) }],
    skins: [{ joints: [1] }],
    materials: [{ normalTexture: { index: 0 } }],
    textures: [{ source: 0 }],
    images: [{ uri: `data:image/png;base64,${pixel}` }],
  });
  const scene = await withClip(file, 'rotation', [0], [0, Math.SQRT1_2, 0, Math.SQRT1_2], { node: 1 }).scene();
  const { positions, normals, tangents } = partAt(scene, 0).mesh;
  expect([...positions]).toEqual(near([0, 0, -1, 0, 1, 0, 0, 0, 0]));
  expect([...normals.slice(0, 3), ...tangents.slice(0, 3)]).toEqual(near([1, 0, 0, 0, 0, -1]));
});

test('a deforming mesh keeps its tree, refitted, whatever frames came before', async () => {
  const file = new GltfFile();
  // Eight triangles in a row, which the target shuffles.
  const row = (xOf) => Array.from({ length: 8 }, (_, i) => [xOf(i), 0, 0, xOf(i) + 1, 0, 0, xOf(i), 1, 0]).flat();
  const steps = row((i) => (3 * i) % 8).map((x, at) => x - row((i) => i)[at]);
  file.mesh(
    {},
    { targets: [{ POSITION: file.accessor('VEC3', steps) }] },
    row((i) => i),
  );
  const scene = await withClip(file, 'weights', [0, 1], [0, 1]).scene();
  const [fresh, preparer] = [structuredClone(scene), new Preparer()];
  const meshAt = (time: number) => preparer.prepare(scene, { time }).meshes[0];
  const [rest, , late] = [0, 0.3, 0.9].map((time) => meshBvh(meshAt(time)));
  expect(meshAt(0.9).indices).toBe(meshAt(0).indices);
  expect(late.words.slice(0, 4 * 8)).toEqual(rest.words.slice(0, 4 * 8));
  expect(late.words).not.toEqual(rest.words);
  expect(late.words).toEqual(meshBvh(new Preparer().prepare(fresh, { time: 0.9 }).meshes[0]).words);
});
