import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Box3, type Mesh, type Object3D } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../src/geometry/matrix.ts';
import { determinant } from '../../src/geometry/transform.ts';
import { cross, dot, vec3At } from '../../src/geometry/vec3.ts';
import { exportScene, load, type Scene } from '../../src/index.ts';
import { describeScene } from '../../src/info.ts';
import { flatten } from '../../src/prepare/flatten.ts';
import { scratch, twinray } from '../support/cli.ts';
import { renderOn } from '../support/devices.ts';

const validator = createRequire(import.meta.url)('gltf-validator');
const FORMATS = ['glb', 'obj', 'stl'] as const;

const MIXED: Scene = {
  objects: [
    {
      shape: 'sphere',
      segments: 8,
      scale: [-1, 2, 1],
      material: { transmission: 1, ior: 1.3, attenuation: { color: 0.5 } },
    },
    { shape: 'group', scale: [3, 1, 1], children: [{ shape: 'box', rotate: [0, 0, 30], material: { emission: 5 } }] },
    { shape: 'terrain', levels: 2, translate: [0, -4, 0], material: { model: 'unlit' } },
    { shape: 'ifs', preset: 'menger', depth: 1, translate: [0, 0, 5], name: 'a sponge\nf 1 2 3' },
    { shape: 'mesh', positions: [0, 0, 0, 0, 1, 0, 9, 9, 9, 0, 0, 1], lines: [0, 1, 1, 3], points: [3] },
  ],
};

const texels = new Uint8Array([255, 0, 0, 255, 0, 200, 0, 255, 0, 0, 100, 255, 90, 90, 90, 0]);
const assets = { models: {}, warnings: [], pictures: { p: { width: 2, height: 2, texels } } };
const picture = { texture: 'p', scale: [2, 1], offset: [0.25, 0.125] } as const;

const reload = async (scene: Scene, format: (typeof FORMATS)[number]) => load((await exportScene(scene, format)).files);
const closeTo = (values: readonly number[] = [], digits = 5) => values.map((x) => expect.closeTo(x, digits));

async function faultsIn(scene: Scene) {
  const { issues } = await validator.validateBytes((await exportScene(scene, 'glb')).files['scene.glb']);
  return issues.messages.filter(({ severity }: { severity: number }) => severity === 0);
}

describe.each(FORMATS)('%s', (format) => {
  const { triangles, bounds } = describeScene(MIXED);

  test('our reader finds the same counts and bounds', async () => {
    expect(describeScene(await reload(MIXED, format))).toEqual({
      triangles,
      lines: format === 'stl' ? 0 : 2,
      points: format === 'stl' ? 0 : 1,
      bounds: { min: closeTo(bounds?.min), max: closeTo(bounds?.max) },
      warnings: [],
    });
  });

  test('so does three.js', async () => {
    const bytes = (await exportScene(MIXED, format)).files[`scene.${format}`];
    const box = new Box3();
    let corners = 0;
    const measure = (root: Object3D) => {
      box.setFromObject(root, true);
      root.traverse((object) => {
        const { isMesh, geometry } = object as Mesh;
        if (isMesh) corners += (geometry.index ?? geometry.attributes.position).count;
      });
    };
    if (format === 'glb') measure((await new GLTFLoader().parseAsync(bytes.buffer, '')).scene);
    if (format === 'obj') measure(new OBJLoader().parse(new TextDecoder().decode(bytes)));
    if (format === 'stl') {
      const geometry = new STLLoader().parse(bytes.buffer);
      geometry.computeBoundingBox();
      box.copy(geometry.boundingBox as Box3);
      corners = geometry.attributes.position.count;
    }
    expect([corners / 3, box.min.toArray(), box.max.toArray()]).toEqual([
      triangles,
      closeTo(bounds?.min),
      closeTo(bounds?.max),
    ]);
  });

  test.each([0, 30])('a mirrored box, sheared by a turn of %i°, has a positive volume', async (turn) => {
    const objects = [
      { shape: 'group', scale: [-2, 3, 1], children: [{ shape: 'box', rotate: [0, 0, turn] }] },
    ] as const;
    const [{ mesh, matrix }] = flatten(await reload({ objects }, format));
    let volume = 0;
    for (let i = 0; i < mesh.indices.length; i += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => transformPoint(matrix, vec3At(mesh.positions, mesh.indices[i + k])));
      volume += (Math.sign(determinant(matrix)) * dot(a, cross(b, c))) / 6;
    }
    expect(volume).toBeCloseTo(6, 4);
  });
});

test.each(['glb', 'obj'] as const)('%s keeps a small model at map coordinates whole', async (format) => {
  const positions = [5e6, 0, 0, 5e6 + 0.01, 0, 0, 5e6, 0.01, 0];
  const { bounds } = describeScene(await reload({ objects: [{ shape: 'mesh', positions }] }, format));
  expect(bounds?.max).toEqual(closeTo([5e6 + 0.01, 0.01, 0], 7));
});

test.each(['glb', 'obj'] as const)('%s draws the same textures and vertex colours', async (format) => {
  const scene: Scene = {
    assets,
    objects: [
      { shape: 'plane', material: { model: 'lambert', color: picture, opacity: picture } },
      { shape: 'terrain', levels: 2, height: 0.1, translate: [2, 0, 0], material: { model: 'lambert' } },
    ],
  };
  const copy = await reload(scene, format);
  // Unlit, so that glTF's other model of reflection plays no part.
  const [model] = Object.entries(copy.assets?.models ?? {});
  const unlit = (material: object) => ({ ...material, model: 'unlit' as const });
  const materials = Object.fromEntries(Object.entries(model[1].materials).map(([name, m]) => [name, unlit(m)]));
  const camera = { position: [1, 6, 1], target: [1, 0, 0] } as const;
  const draw = (keys: Scene) => renderOn('cpu', { ...keys, camera, studio: false }, { size: [32, 24], samples: 1 });
  const before = await draw({
    assets,
    objects: scene.objects?.map((o) => ({ ...o, material: unlit(Object(o.material)) })),
  });
  const after = await draw({ assets: copy.assets, objects: [{ shape: 'model', file: model[0], materials }] });
  expect(new Set(before.rgba).size).toBeGreaterThan(30);
  expect(Math.max(...before.linear.map((x, i) => Math.abs(x - after.linear[i])))).toBeLessThan(0.01);
});

test("GLB passes Khronos's validator", async () => {
  const maps = {
    color: picture,
    opacity: picture,
    roughness: picture,
    normal: picture,
    occlusion: picture,
    emission: picture,
  };
  const textured = [
    { shape: 'box', material: maps },
    { shape: 'mesh', positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2], lines: [0, 1], material: maps },
    { shape: 'box', scale: [1, 0, 1], material: { metal: 'gold', alphaCutoff: 0.3 } },
  ] as const;
  expect(await faultsIn({ assets, objects: [...(MIXED.objects ?? []), ...textured] })).toEqual([]);
});

test('GLB shares the mesh of instances', async () => {
  const parts = flatten(await reload({ objects: [{ shape: 'ifs', preset: 'menger', depth: 2 }] }, 'glb'));
  expect([parts.length, new Set(parts.map(({ mesh }) => mesh)).size]).toEqual([400, 1]);
});

test('what a format cannot hold is named', async () => {
  const { warnings } = await exportScene(
    { objects: [{ shape: 'box', material: { color: { solid: 'wood' } } }] },
    'glb',
  );
  expect(warnings).toEqual([expect.stringContaining('objects[0].material.color')]);
  await expect(
    exportScene(
      { objects: [{ shape: 'ifs', preset: 'menger', children: [{ shape: 'sphere', segments: 128 }] }] },
      'stl',
    ),
  ).rejects.toThrow('the limit is 10,000,000');
});

describe('twinray export', () => {
  const moving = JSON.stringify({ objects: [{ shape: 'box', velocity: [1, 0, 0] }] });

  test('takes --set and --time, and writes the MTL beside the OBJ', async () => {
    const path = scratch({ 'a.json': moving });
    const out = path('new/my box.OBJ');
    const { status } = await twinray('export', path('a.json'), '-o', out, '--time', '3', '--set', 'objects.0.scale=2');
    expect([status, existsSync(path('new/my_box.mtl'))]).toEqual([0, true]);
    expect(describeScene(await load(out))).toMatchObject({
      bounds: { min: [2, -1, -1], max: [4, 1, 1] },
      warnings: [],
    });
  });

  test.each([
    ['empty.json', 'out.obj', /no geometry/],
    ['a.json', 'out.fbx', /use one of glb, obj, stl/],
    ['a.json', 'out.obj', /out\.mtl.*it is a folder/],
  ])('a failed run of %s leaves %s untouched', async (file, out, cause) => {
    const path = scratch({ 'a.json': moving, 'empty.json': '{"objects": []}', [out]: 'old' });
    mkdirSync(path('out.mtl'));
    const { status, err } = await twinray('export', path(file), '-o', path(out));
    expect([status, err, readFileSync(path(out), 'utf8')]).toEqual([2, expect.stringMatching(cause), 'old']);
  });
});
