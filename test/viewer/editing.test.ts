import { describe, expect, test } from 'vitest';
import { Preparer } from '../../src/prepare/prepare.ts';
import type { Scene } from '../../src/scene/scene.ts';
import { project } from '../../src/viewer/camera.ts';
import { faultIn, namesNewFiles, readTyped, withTyped } from '../../src/viewer/editor/typed.ts';
import { focusOf, handleOf, withNewLight, withoutLight } from '../../src/viewer/objects/lights.ts';
import { outermostSolid } from '../../src/viewer/objects/outline.ts';
import { sceneCell } from '../../src/viewer/panel/cells.ts';
import { Store } from '../../src/viewer/store.ts';

const BALL: Scene = { objects: [{ shape: 'sphere' }] };
const lightsOf = (scene: Scene) => new Preparer().prepare(scene).lighting.lights;

describe('lights', () => {
  test.each(['point', 'spot', 'directional'] as const)(
    'a new %s light joins the studio, within the picture',
    (type) => {
      const scene = withNewLight(BALL, type);
      expect(lightsOf(scene)).toHaveLength(lightsOf(BALL).length + 1);
      const [x, y] = project(scene, handleOf(scene.lights?.[0] ?? { type }, focusOf(scene))) ?? [0, 0];
      expect([x > 0.5, x < 1, y > 0, y < 0.5]).toEqual([true, true, true, true]);
    },
  );

  test('a scene that its own lamp lights gains no studio', () => {
    const lamp: Scene = { objects: [{ shape: 'plane', material: { emission: 5 } }] };
    expect(withNewLight(lamp, 'point').studio).toBeUndefined();
  });

  test("a light's tracks go with it, and the others keep their lights", () => {
    const track = (target: string) => ({ target, keys: [{ time: 0, value: 1 }] });
    const scene: Scene = {
      lights: [{ type: 'point', name: 'key' }, { type: 'point' }],
      animation: ['key.intensity', 'lights.0.radius', 'lights[1].intensity'].map(track),
    };
    expect(withoutLight(scene, 0).animation).toEqual([track('lights[0].intensity')]);
  });
});

test('a part of a csg stands for the whole of it', () => {
  const csg = { shape: 'csg', operation: 'union', children: BALL.objects } as const;
  const scene: Scene = { objects: [{ shape: 'group', children: [{ ...csg, children: [csg] }, { shape: 'box' }] }] };
  const [solid, box] = [0, 1].map((index) => ['objects', 0, 'children', index]);
  expect(outermostSolid(scene, [...solid, 'children', 0, 'children', 0])).toEqual(solid);
  expect(outermostSolid(scene, box)).toEqual(box);
});

describe('typed text', () => {
  const TEXT = '{\n  "camera": { "fov": 30 },\n  "objects": [{ "shape": "sphere" }, { "shape": "box" }]\n}';

  test('changes only what was typed, though the camera has moved since', () => {
    const scene: Scene = { ...readTyped(TEXT), camera: { fov: 50 }, assets: { models: {}, warnings: [] } };
    const edited = withTyped(scene, readTyped(TEXT.replace('box', 'cone')), TEXT);
    expect(edited.objects?.[1]).toEqual({ shape: 'cone' });
    expect(edited.objects?.[0]).toBe(scene.objects?.[0]);
    expect(edited.camera).toBe(scene.camera);
    expect(edited.assets).toBe(scene.assets);
    expect(withTyped(scene, readTyped(`// A comment.\n${TEXT}`), TEXT)).toBe(scene);
  });

  test('a fault that shows only when the scene is built has a line, and stays out of the store', () => {
    const text = TEXT.replace('"box"', '"csg", "operation": "union",\n "children": [{ "shape": "plane" }]');
    const store = new Store(BALL);
    let fault: unknown;
    try {
      sceneCell(store).value = readTyped(text);
    } catch (error) {
      fault = faultIn(text, error);
    }
    expect(fault).toMatchObject({ line: 4, message: expect.stringContaining('a plane is not closed') });
    expect(store.value).toBe(BALL);
  });

  test('files are read only if they are new', () => {
    const assets = { models: {}, pictures: { 'a.png': null }, warnings: [] };
    const named = (texture: string) => namesNewFiles({ objects: [{ material: { color: { texture } } }] }, assets);
    expect([named('a.png'), named('b.png')]).toEqual([false, true]);
  });
});
