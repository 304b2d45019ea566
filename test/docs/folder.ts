import { symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { encode } from '../../src/index.ts';
import { scratch } from '../support/cli.ts';
import { GltfFile } from '../support/gltf.ts';

const white = { width: 4, height: 2, rgba: new Uint8ClampedArray(32).fill(255), linear: new Float32Array(32).fill(1) };

const CLAY = { pbrMetallicRoughness: { baseColorFactor: [0.6, 0.3, 0.2, 1], metallicFactor: 0 } };

function running() {
  const file = new GltfFile().mesh();
  const [input, output] = [file.accessor('SCALAR', [0, 1]), file.accessor('VEC3', [0, 0, 0, 0.1, 0, 0])];
  const channels = [{ sampler: 0, target: { node: 0, path: 'translation' } }];
  return file.with({ animations: [{ name: 'Run', samplers: [{ input, output }], channels }] });
}

/** Small files under the names by which the examples mean the reader's own. */
const STAND_INS = {
  'model.glb': new GltfFile()
    .mesh({}, { material: 0 })
    .with({ materials: [CLAY] })
    .glb(),
  'fox.glb': running().glb(),
  'model.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
  'balls.nff':
    'v\nfrom 0 0 5\nat 0 0 0\nup 0 1 0\nangle 45\nhither 1\nresolution 8 8\nl 1 2 3\nf 1 0 0 1 0 0 0 1\ns 0 0 0 1\n',
  'tiles.png': await encode(white, 'png'),
  'before.png': await encode(white, 'png'),
  'after.png': await encode(white, 'png'),
  'sky.hdr': await encode(white, 'hdr'),
};

/** Works, until the test ends, in a new folder that has those files and the example scenes. */
export function enterFolder() {
  const root = process.cwd();
  const path = scratch(STAND_INS);
  symlinkSync(resolve('scenes'), path('scenes'), 'junction');
  process.chdir(path());
  onTestFinished(() => process.chdir(root));
  return path;
}
