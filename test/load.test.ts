import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openScene } from '../src/cli/open.ts';
import { pictureWriter } from '../src/cli/output.ts';
import { decodeImage } from '../src/formats/decode.ts';
import { MAX_FILE_BYTES } from '../src/formats/limits.ts';
import { imageOf } from '../src/formats/pictures/convert.ts';
import { load } from '../src/load.ts';
import { files } from '../src/node/files.ts';
import { scratch, twinray } from './support/cli.ts';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

test.each([
  ['{\n "camra": {}}', 's.json:2:2: camra: unknown key "camra"; did you mean "camera"?'],
  ['{"objects": [{"shape": "spere"}]}', 'objects[0].shape: unknown value "spere"; did you mean "sphere"?'],
  ['{"objects": [{"shape": "box", "material": {"colour": 1}}]}', 'did you mean "color"?'],
  ['{"materials": {"red": {}}, "objects": [{"shape": "box", "material": "rad"}]}', 'did you mean "red"?'],
  ['{"render": {"bits": 9}}', 'render.bits: must be at least 1 and at most 8, not 9'],
  ['{"ambient": "red"}', 'must be a colour'],
  ['{"camera": {"near": 2, "far": 1}}', 'camera.near: must be below far'],
  ['{"objects": [{"shape": "model", "file": "a.obj"}]}', 'objects[0].file: a.obj: is not among'],
  ['{"ambient": 0,5}', 'decimal comma'],
  ['{"ambient": 0,05, "studio": true}', 'decimal comma'],
  ['{"camera": {"position": [0,5, 1,5, 4]}}', 'decimal comma'],
  ['{"objects": [{"shape": "model", "file": "./s.json"}]}', 's.json: includes itself'],
  ['{"ambient": 1\n"studio": true}', 's.json:2:1: not valid JSON: comma expected'],
])('%s is refused with its place and cause', async (text, message) => {
  await expect(load({ 's.json': text })).rejects.toThrow(message);
});

test('a scene keeps its keys as written', async () => {
  const { assets, ...keys } = await load({
    'a.obj': TRIANGLE,
    's.json': '// note\n{"objects": [{"shape": "model", "file": "a.obj"},]}',
  });
  expect(keys).toEqual({ objects: [{ shape: 'model', file: 'a.obj' }] });
  expect(assets.models['a.obj'].parts).toHaveLength(1);
});

test('a bare model gets the studio unless it emits', async () => {
  const obj = `mtllib a.mtl\nusemtl lamp\n${TRIANGLE}`;
  expect(await load({ 'a.obj': obj })).toMatchObject({
    studio: true,
    assets: { warnings: [expect.stringContaining('a.mtl')] },
  });
  expect(await load({ 'a.obj': obj, 'A.MTL': 'newmtl lamp\nKd 0\nKe 4' })).toMatchObject({
    studio: false,
    render: { exposure: -2.3 },
  });
});

test('under Node a path in a file never leads to the network', () => {
  expect(() => files.resolve('http://localhost/a.mtl', 'a.obj')).toThrow('never fetched');
});

const [RED, GREEN] = ['P3 1 1 1 1 0 0', 'P3 1 1 1 0 1 0'];
const texturedObj = (folder, path) => ({
  [`${folder}a.obj`]: `mtllib a.mtl\nusemtl m\nvt 0 0\n${TRIANGLE.replace('f 1 2 3', 'f 1/1 2/1 3/1')}`,
  [`${folder}a.mtl`]: `newmtl m\nmap_Kd ${path}`,
});
const sceneOf = (...names) => JSON.stringify({ objects: names.map((file) => ({ shape: 'model', file })) });
const colorsOf = ({ assets }) =>
  Object.values(assets.models).map(({ materials, parts }) => [
    ...assets.pictures[materials[parts[0].material].color.texture].texels,
  ]);

function onDisk(contents) {
  const path = scratch();
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  return path;
}

test.each([
  ['my maps\\a b.ppm', 'my maps/a b.ppm'],
  ['my%20maps/a%20b.ppm', 'my maps/a b.ppm'],
  ['100%.ppm', '100%.ppm'],
  ['MAPS/Wood.PPM', 'maps/wood.ppm'],
  ['C:\\Users\\me\\wood.ppm', 'wood.ppm'],
  ['/no/such/folder/wood.ppm', 'Textures/wood.ppm'],
  ['http://models.invalid/wood.ppm', 'wood.ppm'],
])('%s is found at %s, with no request', async (written, real) => {
  const fetching = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('fetched'));
  onTestFinished(() => fetching.mockRestore());
  const contents = { ...texturedObj('', written), [real]: RED };
  expect(colorsOf(await load(onDisk(contents)('a.obj')))).toEqual([[255, 0, 0, 255]]);
  expect(colorsOf(await load(contents))).toEqual([[255, 0, 0, 255]]);
  expect(fetching).not.toHaveBeenCalled();
});

test('two models may use one name for different pictures', async () => {
  const scene = await load({
    's.json': sceneOf('x/a.obj', 'y/a.obj'),
    ...texturedObj('x/', 't.ppm'),
    ...texturedObj('y/', 't.ppm'),
    'x/t.ppm': RED,
    'y/t.ppm': GREEN,
  });
  expect(colorsOf(scene)).toEqual([
    [255, 0, 0, 255],
    [0, 255, 0, 255],
  ]);
});

test.each([
  [{}, 't.ppm: is not among'],
  [{ 't.ppm': 'P6 9 9 255 ' }, 't.ppm: is cut off'],
])('a picture that cannot be read is a warning', async (picture, warning) => {
  const { assets } = await load({ ...texturedObj('', 't.ppm'), ...picture });
  expect(assets.warnings).toEqual([expect.stringContaining(warning)]);
  expect(assets.models['a.obj'].parts).toHaveLength(1);
});

test('a hand-built scene gets its pictures, each decoded once, and keeps those that it has', async () => {
  const path = onDisk({ 't.ppm': RED, 'u.ppm': GREEN });
  const objects = [{ shape: 'group', children: [{ shape: 'box', material: { color: { texture: './T.ppm' } } }] }];
  const first = await load({ materials: { texture: { emission: { texture: 't.ppm' } } }, objects }, path());
  const { pictures } = (await load({ ...first, environment: { texture: 'u.ppm' } }, path())).assets;
  expect(Object.keys(pictures)).toEqual(['t.ppm', './T.ppm', 'u.ppm']);
  expect(pictures['./T.ppm']).toBe(first.assets.pictures['t.ppm']);
  expect([...pictures['u.ppm'].texels]).toEqual([0, 255, 0, 255]);
});

test('an included scene brings its objects, materials and pictures', async () => {
  const scene = await load({
    's.json': sceneOf('in/s.json'),
    'in/s.json':
      '{"materials": {"m": {"color": {"texture": "t.ppm"}}}, "objects": [{"shape": "box", "material": "m"}]}',
    't.ppm': RED,
    'in/t.ppm': GREEN,
  });
  expect(colorsOf(scene)).toEqual([[0, 255, 0, 255]]);
  await expect(load({ 'a.json': sceneOf('b.json'), 'b.json': sceneOf('a.json') })).rejects.toThrow('includes itself');
});

test.each([
  ['', 'is an empty file'],
  ['\ufeff\n<!DOCTYPE html>\n<html>', 'is a web page'],
  ['version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n', 'is a Git LFS pointer'],
  ['# nothing\n', 'has no '],
])('a model that holds %j exits 2', async (text, cause) => {
  const { status, err } = await twinray('info', scratch({ 'a.obj': text })('a.obj'));
  expect([status, err]).toEqual([2, expect.stringContaining(cause)]);
});

test('a file over the limit, or a folder, is not read', async () => {
  const path = scratch({ 'a.obj': '' });
  truncateSync(path('a.obj'), MAX_FILE_BYTES + 1);
  await expect(load(path('a.obj'))).rejects.toThrow('the limit is');
  await expect(load(path())).rejects.toThrow('not a file');
});

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Latin-1 with CR', (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1')],
])('a scene in %s gives the clean result', async (_, save) => {
  const scene = await load({ 'S.JSON': save('// note\n{\t"objects": [{"shape": "box", "name": "café"}]\n}') });
  expect(scene.objects).toEqual([{ shape: 'box', name: 'café' }]);
});

test('--set replaces a file before it is looked for, and -o and compare take any format', async () => {
  const path = scratch({ 's.json': '{"environment": {"texture": "gone.ppm"}}', 'green.ppm': GREEN });
  const { assets } = await openScene(path('s.json'), { set: ['environment.texture=green.ppm'] });
  expect(assets.warnings).toEqual([]);
  for (const out of ['a.exr', 'a.webp']) await pictureWriter(path(out))(imageOf(assets.pictures['green.ppm']));
  expect([...(await decodeImage(readFileSync(path('a.webp')), 'a')).rgba.subarray(0, 4)]).toEqual([0, 255, 0, 255]);
  expect((await twinray('compare', path('a.exr'), path('a.webp'))).status).toBe(0);
});
