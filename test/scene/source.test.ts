import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { load } from '../../src/load.ts';
import { Preparer } from '../../src/prepare/prepare.ts';

const open = (scene, files = {}) =>
  load({ 'a.json': new TextEncoder().encode(JSON.stringify(scene, null, 1)), ...files });
const steps = (target, ...values) => [
  { target, interpolation: 'step', keys: values.map((value, time) => ({ time, value })) },
];

test.each([
  [{ shape: 'heightfield', f: '1/u', u: [-1, 1] }, 'a.json:3:3: objects[0]: grows without bound'],
  [{ shape: 'ifs', preset: 'menger', depth: 8 }, 'a.json:6:4: objects[0].depth: makes more than'],
])('a fault that shows when %j is built has its line, until the objects are edited', async (object, message) => {
  const scene = await open({ objects: [object] });
  expect(() => new Preparer().prepare(scene)).toThrow(message);
  expect(() => new Preparer().prepare({ ...scene, objects: [{ shape: 'box' }, object] })).toThrow(/^objects\[1\]/);
});

test('the pictures that a track steps through are read with the scene', async () => {
  const picture = new Uint8Array(readFileSync('scenes/pictures/checks.png'));
  const objects = [{ name: 'sign', shape: 'box', material: { color: { texture: 'a.png' } } }];
  const animation = steps('sign.material.color.texture', 'a.png', 'b.png');
  const scene = await open({ objects, animation }, { 'a.png': picture, 'b.png': picture });
  expect(Object.keys(scene.assets.pictures)).toEqual(['a.png', 'b.png']);
  expect(new Preparer().prepare(scene, { time: 1 }).textures).toHaveLength(1);
});

test("a track on a model's file is refused at once", async () => {
  const objects = [{ name: 'car', shape: 'model', file: 'a.obj' }];
  await expect(open({ objects, animation: steps('car.file', 'a.obj', 'b.obj') })).rejects.toThrow(
    "animation[0].target: cannot change a model's file",
  );
});
