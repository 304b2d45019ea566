import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { decodePicture } from '../../src/formats/decode.ts';
import { PictureBudget } from '../../src/formats/limits.ts';
import { load } from '../../src/load.ts';
import { GltfFile } from '../support/gltf.ts';
import { atCorners, closeTo } from './read-model.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/pictures/${name}`, import.meta.url));
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

test.each([
  ['upright', 'vt 0 0\nvt 1 0\nvt 0 1', [1, 0, 0, 1]],
  ['mirrored', 'vt 1 0\nvt 0 0\nvt 1 1', [-1, 0, 0, -1]],
])('an OBJ mesh with %s UVs gets tangents if it has a normal map', async (_, uvs, tangent) => {
  const { assets } = await load({
    'a.obj': `mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n${uvs}\nusemtl a\nf 1/1 2/2 3/3\nusemtl b\nf 1/1 2/2 3/3`,
    'a.mtl': 'newmtl a\nnorm n.png\nnewmtl b\nmap_Kd n.png',
    'n.png': fixture('filtered.png'),
  });
  const [mapped, plain] = assets.models['a.obj'].parts;
  expect(atCorners(mapped.mesh, 'tangents', 4)).toEqual(closeTo([...tangent, ...tangent, ...tangent]));
  expect(plain.mesh.tangents).toBeUndefined();
});

test.each([
  ['required', { extensionsRequired: ['EXT_texture_webp'] }, {}],
  ['beside a fallback', {}, { source: 1 }],
])('a WebP texture in glTF is read when it is %s', async (_, required, fallback) => {
  const file = new GltfFile();
  file.mesh({ TEXCOORD_0: file.accessor('VEC2', [0, 0, 1, 0, 0, 1]) }, { material: 0 }).with({
    ...required,
    extensionsUsed: ['EXT_texture_webp'],
    images: [{ bufferView: file.view(fixture('lossless.webp')), mimeType: 'image/webp' }, { uri: 'absent.png' }],
    textures: [{ ...fallback, extensions: { EXT_texture_webp: { source: 0 } } }],
    materials: [{ name: 'a', pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
  });
  const { models, pictures, warnings } = (await file.scene()).assets;
  const { width, height, texels } = pictures[models['a.glb'].materials.a.color.texture];
  expect([width, height, ...texels.subarray(-4)]).toEqual([21, 37, 6 * 20, 4 * 36, 128, 255]);
  expect(warnings).toEqual([]);
});

test.each([
  ['filtered.png', 4],
  ['baseline.jpg', 4],
  ['lossy.webp', 4],
  ['zip.exr', 16],
  ['runs.hdr', 16],
])('%s takes %d bytes a pixel from the budget, unless it is damaged', async (name, size) => {
  const bytes = fixture(name);
  const budget = new PictureBudget(3 * 21 * 37 * size - 1);
  await expect(decodePicture(bytes.subarray(0, -20), name, budget)).rejects.toThrow(/cut.off/);
  for (const _ of [1, 2]) await decodePicture(bytes, name, budget);
  await expect(decodePicture(bytes, name, budget)).rejects.toThrow(`${name}: would take the scene's decoded pictures`);
});

test("a scene's pictures share one budget, which is checked from their headers", async () => {
  const { assets } = await load({
    's.json': '{"materials": {"a": {"color": {"texture": "a.png"}, "emission": {"texture": "b.pfm"}}}}',
    'a.png': fixture('filtered.png'),
    'b.pfm': 'PF\n16384 16384\n-1\n',
  });
  expect(assets.warnings).toEqual([expect.stringMatching(/^b.pfm: .* limit of 4 GiB/)]);
});

test.each([
  [3, 8],
  [5000, 2],
  [20000, undefined],
])('a bare cloud of %d points has the point size %s', async (count, size) => {
  const cloud = Array.from({ length: count }, (_, i) => `v ${i} ${i % 7} 0\n`).join('');
  expect((await load({ 'a.obj': cloud })).render.pointSize).toBe(size);
});

test.each([
  ['a ZIP archive', zipSync({ 'a.obj': Buffer.from(TRIANGLE) })],
  ['a gzip archive', gzipSync(TRIANGLE)],
  ['a web page', Buffer.from('\ufeff<!DOCTYPE html>\n<html>', 'utf16le')],
])("%s under a model's name is called that", async (what, bytes) => {
  for (const name of ['a.obj', 'a.stl', 'a.ply', 'a.glb']) {
    await expect(load({ [name]: bytes })).rejects.toThrow(`${name}: is ${what}`);
  }
});

test.each([
  ['ascii', '1 2 3\n\n', []],
  ['ascii', '1 2 3\n4 5 6\n', [expect.stringContaining('a.ply:9: holds more than its header declares')]],
  ['binary_big_endian', 'abc\r\n', []],
  ['binary_big_endian', 'abcdef', [expect.stringContaining('holds more than its header declares')]],
])('a %s PLY of one vertex that holds %j warns only of rows left out', async (format, rows, warnings) => {
  const properties = [...'xyz'].map((axis) => `property uchar ${axis}\n`).join('');
  const { assets } = await load({
    'a.ply': `ply\nformat ${format} 1.0\nelement vertex 1\n${properties}end_header\n${rows}`,
  });
  expect(assets.warnings).toEqual(warnings);
});
