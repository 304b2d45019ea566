// One small case for each kind of input that crashed, hung or claimed gigabytes.

import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { loadChanged } from '../../src/cli/open.ts';
import { decodePicture } from '../../src/formats/decode.ts';
import { namedFiles } from '../../src/formats/named-files.ts';
import { triangulate } from '../../src/formats/triangulate.ts';
import { isTangled } from '../../src/geometry/tangles.ts';
import { load } from '../../src/load.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { GltfFile } from '../support/gltf.ts';

test('a glTF accessor with no data cannot claim a gigabyte', async () => {
  const file = new GltfFile().mesh();
  Object.assign(file.json.accessors[0], { count: 1e8, bufferView: undefined });
  await expect(file.scene()).rejects.toThrow(
    'accessors[0]: asks for 1200000000 bytes of data, but the buffers hold only 36',
  );
});

test('a small JPEG cannot claim a huge picture', async () => {
  const bytes = readFileSync('test/formats/fixtures/pictures/baseline.jpg');
  bytes.writeUint32BE(0x40004000, bytes.indexOf(Buffer.of(0xff, 0xc0)) + 5);
  await expect(decodePicture(bytes, 'a.jpg')).rejects.toThrow('it holds too little for 16384 x 16384 pixels');
});

test('nor can a small lossy WebP', async () => {
  const bytes = readFileSync('test/formats/fixtures/pictures/lossy.webp');
  bytes.writeUint32LE(0x3fff3fff, 26);
  await expect(decodePicture(bytes, 'a.webp')).rejects.toThrow('it holds too little for 16383 x 16383 pixels');
});

test("a ZIP's files cannot share their data", async () => {
  const zip = Buffer.from(zipSync({ a: new Uint8Array(999), b: new Uint8Array(999) }, { level: 0 }));
  // The first file's packed size, in the directory.
  zip.writeUint32LE(1900, zip.indexOf('PK\x01\x02') + 20);
  await expect(load({ 'a.zip': zip })).rejects.toThrow('a.zip: cannot be unpacked: its files overlap');
});

const laps = (corner: (i: number) => number[]) => Array.from({ length: 301 }, (_, i) => [...corner(i), 0]);
const onStar = (turns: number, i: number) =>
  [Math.cos, Math.sin].map((f) => f((2 * Math.PI * turns * i) / 301) * (2 + (i & 1)));

test.each([
  ['retraces itself', laps((i) => [Number(i % 3 === 1), i === 299 ? -1 : Number(i % 3 === 2)])],
  ['returns to one point', laps((i) => (i % 3 ? onStar(1, i % 9 > 6 ? i + 3 - 2 * (i % 3) : i) : [0, 0]))],
  ['crosses itself', laps((i) => onStar(2, i))],
])('a long outline that %s all the way is not cut into ears, which takes cubic time', (_, points) => {
  expect(triangulate(points.flat())).toEqual(points.slice(2).flatMap((_, i) => [0, i + 1, i + 2]));
  expect(isTangled(points.flatMap((point) => point.slice(0, 2)))).toBe(true);
  expect(() => new Preparer().prepare({ objects: [{ shape: 'polygon', points }] })).toThrow('edges must not cross');
});

test('a long outline with a cut to its hole is not tangled', () => {
  const outer = laps((i) => onStar(1, i)).map(([x, y]) => [x, y]);
  const inner = outer.map(([x, y]) => [x / 4, -y / 4]);
  expect(isTangled([...outer, outer[0], ...inner, inner[0]].flat())).toBe(false);
});

test('a --set path cannot overflow the stack', async () => {
  const loading = loadChanged(namedFiles({ 'a.json': '{}' }), 'a.json', [`camera${'.a'.repeat(30_000)}=1`]);
  await expect(loading).rejects.toThrow('--set camera: the path has more than 256 keys');
});

test.each([
  ['camera: has a number', { camera: { position: [1e160, 0, 0] } }],
  ['camera: has a number', { camera: { fov: 1e-160 } }],
  ['camera: has a number', { camera: { projection: 'orthographic', near: 1e20 } }],
  ['lights[0]: has a number', { lights: [{ type: 'point', intensity: 1e20, color: 1e20 }] }],
  ['emission: has a number', { objects: [{ shape: 'box', material: { emission: 1e308 } }] }],
  ['n[0]: must be', { objects: [{ shape: 'box', material: { metal: { n: [1e160, 1, 1], k: [1, 1, 1] } } }] }],
  ['objects[0]: lies or reaches beyond', { objects: [{ shape: 'heightfield', f: 'a u', parameters: { a: 1e160 } }] }],
])('what single precision cannot hold is refused: %s', (message, keys) => {
  expect(() => new Preparer().prepare({ objects: [{ shape: 'box' }], ...keys })).toThrow(message);
});
