import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { vec3At } from '../../src/geometry/vec3.ts';
import { exportScene, load } from '../../src/index.ts';
import { flatten } from '../../src/prepare/flatten.ts';
import { scratch, twinray } from '../support/cli.ts';
import { renderOn } from '../support/devices.ts';
import { colouredRoom, glowingRoom, matte } from '../support/rooms.ts';

const validator = createRequire(import.meta.url)('gltf-validator');
const QUICK = { method: 'radiosity', patches: 100, patchRays: 64 } as const;
const VIEW = { size: [32, 32], samples: 1 } as const;

const bake = (scene, options = {}) => exportScene(scene, 'glb', { ...QUICK, device: 'cpu', ...options });
const jsonOf = (glb) => JSON.parse(Buffer.from(glb.subarray(20, 20 + Buffer.from(glb).readUInt32LE(12))).toString());

async function redraw(files, { camera }) {
  const { objects, assets } = await load(files);
  return renderOn('cpu', { objects, assets, camera, background: 0 }, { ...VIEW, method: 'raster', shadows: false });
}

/** In display levels, between the baked file and radiosity's own picture. */
async function meanDifference(scene, options = {}) {
  const { files, warnings } = await bake(scene, options);
  const { issues } = await validator.validateBytes(files['scene.glb']);
  expect(issues.messages.filter(({ severity }) => severity <= 1)).toEqual([]);
  expect(warnings).toEqual([]);
  for (const { extensions } of jsonOf(files['scene.glb']).materials) expect(extensions.KHR_materials_unlit).toEqual({});
  const { rgba } = await renderOn('cpu', { ...scene, background: 0 }, { ...QUICK, ...VIEW, ...options });
  expect(rgba.filter((x, i) => i % 4 === 0 && x > 40).length).toBeGreaterThan(300);
  const baked = (await redraw(files, scene)).rgba;
  return rgba.reduce((sum, x, i) => sum + Math.abs(x - baked[i]), 0) / (0.75 * rgba.length);
}

test('a baked room is valid, and looks as radiosity draws it', async () => {
  expect(await meanDifference(colouredRoom(), { exposure: 1, toneMap: 'aces' })).toBeLessThan(1.5);
});

test('a picture and a light are kept, on a mirrored surface at map coordinates', async () => {
  const texels = new Uint8Array([255, 0, 0, 255, 0, 200, 0, 255, 60, 0, 100, 255, 90, 90, 90, 255]);
  const color = { texture: 'p', filter: 'nearest', factor: 0.8, scale: [2, 1] };
  const scene = {
    camera: { position: [5e6, 2, 0.5], target: [5e6, 0, 0] },
    lights: [{ type: 'directional', direction: [1, -2, 0], intensity: 2 }],
    objects: [{ shape: 'plane', scale: [-1, 1, 1], translate: [5e6, 0, 0], material: matte(color) }],
    assets: { models: {}, warnings: [], pictures: { p: { width: 2, height: 2, texels } } },
  };
  expect(await meanDifference(scene)).toBeLessThan(0.5);
  expect((await bake(scene, { exposure: 3 })).warnings).toEqual([expect.stringContaining('lower the exposure')]);
});

test('a closed room shows E / (1 - ρ) inside and E outside, and has no cracks', async () => {
  const scene = glowingRoom(0.5);
  const { files } = await bake(scene, { exposure: -2 });
  const middleOf = async (camera) => (await redraw(files, { camera })).linear[4 * (16 * 32 + 16)];
  expect(await middleOf(scene.camera)).toBeCloseTo(2 / 4, 1);
  expect(await middleOf({ position: [1, 1, 4], target: [0, 0, 0] })).toBeCloseTo(1 / 4, 3);

  const [{ mesh }] = flatten(await load(files));
  const uses = new Map();
  for (const [i, vertex] of mesh.indices.entries()) {
    const ends = [vertex, mesh.indices[i % 3 === 2 ? i - 2 : i + 1]];
    const edge = `${ends.map((end) => vec3At(mesh.positions, end).map((x) => Math.round(1e4 * x))).sort()}`;
    uses.set(edge, (uses.get(edge) ?? 0) + 1);
  }
  // Two triangles meet at each edge, inside and out.
  expect(new Set(uses.values())).toEqual(new Set([4]));
});

test("the command line bakes by the scene's method or its own, and only into GLB", async () => {
  const wire = { shape: 'mesh', positions: [0, 0, 0, 0, 1, 0], lines: [0, 1] };
  const objects = [{ shape: 'plane' }, wire];
  const path = scratch({ 'a.json': JSON.stringify({ environment: 1, objects, render: { method: 'radiosity' } }) });
  const run = (name, ...flags) => twinray('export', path('a.json'), '-o', path(name), '--device', 'cpu', ...flags);
  const written = () => jsonOf(readFileSync(path('a.glb')));

  expect((await run('a.glb', '--patches', '16')).status).toBe(0);
  expect(written().materials.map(({ extensions }) => extensions)).toEqual(Array(2).fill({ KHR_materials_unlit: {} }));
  expect((await run('a.glb', '--method', 'raster')).status).toBe(0);
  expect(written().extensionsUsed).toBeUndefined();
  expect((await run('a.stl')).status).toBe(0);
  expect(await run('a.obj', '--method', 'radiosity')).toMatchObject({
    status: 2,
    err: expect.stringContaining('only into glb'),
  });
});

test('baking reports its progress, and can be stopped', async () => {
  const control = new AbortController();
  const onProgress = () => control.abort(new Error('enough'));
  await expect(bake(glowingRoom(0.5), { signal: control.signal, onProgress })).rejects.toThrow('enough');
});
