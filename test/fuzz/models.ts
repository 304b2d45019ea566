import { zipSync } from 'fflate';
import { load } from '../../src/load.ts';
import type { Dice } from '../support/dice.ts';
import { compressedGlb, GltfFile } from '../support/gltf.ts';
import { BINARY_PLY, BINARY_STL, MTL, NFF, OBJ, richGltf, TEXT_PLY, TEXT_STL } from './model-seeds.ts';
import { mutateJson } from './mutate.ts';
import { PNG } from './pictures.ts';
import { binary, json, type Target, text, useScene } from './target.ts';

const BESIDE = { 'a.mtl': Buffer.from(MTL), 'a.png': PNG };

function target(name: string, seeds: Target['seeds'], others: object = BESIDE): Target {
  return { seeds, read: async (input) => useScene(await load({ ...others, [name]: input })) };
}

/** A GLB whose lengths are right, around damaged JSON or damaged data. */
function repacked(glb: Uint8Array) {
  const end = 20 + Buffer.from(glb).readUint32LE(12);
  const [keys, data] = [JSON.parse(Buffer.from(glb.subarray(20, end)).toString()), glb.subarray(end + 8)];
  return (dice?: Dice) => {
    const damagesKeys = dice?.chance(0.5);
    const file = new GltfFile();
    file.json = damagesKeys ? mutateJson(keys, dice) : keys;
    file.binary = Buffer.from(binary(data)(damagesKeys ? undefined : dice));
    return file.glb(file.json.buffers);
  };
}

async function glbSeeds() {
  const files = [richGltf(PNG).glb(), await compressedGlb('draco'), await compressedGlb('meshopt')];
  return [binary(files[0]), ...files.map(repacked)];
}

const zipOf = (level: 0 | 6) =>
  binary(zipSync({ 'in/a.obj': Buffer.from(OBJ), in: BESIDE }, { level, mtime: new Date(2000, 0) }));

export const MODEL_TARGETS = {
  obj: target('a.obj', () => [text(OBJ)]),
  mtl: target('a.mtl', () => [text(MTL), text(MTL.replace('Blender', ''))], { ...BESIDE, 'a.obj': OBJ }),
  ply: target('a.ply', () => [text(TEXT_PLY), binary(BINARY_PLY)]),
  stl: target('a.stl', () => [text(TEXT_STL), binary(BINARY_STL)]),
  nff: target('a.nff', () => [text(NFF)]),
  gltf: target('a.gltf', () => [json(JSON.parse(richGltf(PNG).text()))]),
  glb: target('a.glb', glbSeeds),
  zip: target('a.zip', () => [zipOf(0), zipOf(6)], {}),
};
