import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { load } from '../../src/load.ts';
import { compressedGlb, GltfFile } from '../support/gltf.ts';

const chain = (length: number) => Array.from({ length }, (_, i) => ({ children: i + 1 < length ? [i + 1] : [] }));
const primitiveOf = (file: GltfFile) => file.json.meshes[0].primitives[0];

test.each<[string, (file: GltfFile) => unknown]>([
  ['asset.version: only glTF 2.0', (file) => file.with({ asset: { version: '1.0' } })],
  ['extensionsRequired: needs KHR_texture_basisu', (file) => file.with({ extensionsRequired: ['KHR_texture_basisu'] })],
  ['nodes[0].mesh: is 3, but the file has 1 meshes', (file) => file.with({ nodes: [{ mesh: 3 }] })],
  ['nodes[0]: is its own ancestor', (file) => file.with({ nodes: [{ children: [1] }, { children: [0] }] })],
  [
    'nodes[1].children: nodes[1] is already a child',
    (file) => file.with({ nodes: [{ children: [1] }, { children: [1] }] }),
  ],
  ['nodes[1000]: has 1,001 levels of nesting', (file) => file.with({ nodes: chain(2000) })],
  ['accessors[0]: a count of 4000000000 needs', (file) => Object.assign(file.json.accessors[0], { count: 4e9 })],
  [
    'accessors[0]: has 4,000,000,000 vertices',
    (file) => Object.assign(file.json.accessors[0], { count: 4e9, bufferView: undefined }),
  ],
  ['bufferViews[0]: ends at byte 99', (file) => Object.assign(file.json.bufferViews[0], { byteLength: 99 })],
  [
    'meshes[0].primitives[0]: index 2 is 3, but there are 3 vertices',
    (file) => Object.assign(primitiveOf(file), { indices: file.accessor('SCALAR', Uint8Array.of(0, 1, 3)) }),
  ],
  [
    'meshes[0].primitives[0]: NORMAL has 1 elements',
    (file) => Object.assign(primitiveOf(file).attributes, { NORMAL: file.accessor('VEC3', [0, 0, 1]) }),
  ],
  ['meshes[0].primitives[0]: the position of vertex 0', (file) => file.binary.writeFloatLE(Number.NaN)],
])('%s', async (message, spoil) => {
  const file = new GltfFile().mesh();
  spoil(file);
  await expect(file.scene()).rejects.toThrow(`a.glb: ${message}`);
});

test('files that are cut off or missing', async () => {
  const file = new GltfFile().mesh();
  await expect(load({ 'a.glb': file.glb().slice(0, -4) })).rejects.toThrow('a.glb: byte 8: is cut off');
  await expect(load({ 'a.gltf': file.text().slice(0, 90) })).rejects.toThrow(/^a.gltf:\d+:\d+: is cut off/);
  const text = file.text('a.bin');
  await expect(load({ 'a.gltf': text, 'a.bin': file.binary.subarray(0, 8) })).rejects.toThrow(
    'a.bin is cut off after 8 bytes',
  );
  await expect(load({ 'a.gltf': text })).rejects.toThrow('a.gltf: buffers[0]: a.bin');
});

test('an optional extension that is not supported gives one warning', async () => {
  const file = new GltfFile().mesh().with({ extensionsUsed: ['KHR_materials_sheen', 'KHR_materials_sheen'] });
  expect((await file.scene()).assets.warnings).toEqual([expect.stringContaining('KHR_materials_sheen')]);
});

test.each(['plain', 'draco', 'meshopt'] as const)('a damaged %s GLB opens, or is refused by name', async (kind) => {
  const whole = kind === 'plain' ? new GltfFile().mesh().glb() : await compressedGlb(kind);
  const byte = fc.oneof(fc.nat(255), fc.integer({ min: 48, max: 57 }));
  const damaged = fc.asyncProperty(fc.nat(whole.length - 1), byte, async (at, value) => {
    await load({ 'a.glb': whole.with(at, value) }).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
      expect(error.place.file).toBe('a.glb');
    });
  });
  await fc.assert(damaged, { seed: 1, numRuns: 100 });
});
