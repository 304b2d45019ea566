import { expect, test } from 'vitest';
import { load } from '../src/load.ts';
import { files } from '../src/node/files.ts';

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
