// What users type: scene files, formulas, the command's arguments, and links.

import { deflateRawSync } from 'node:zlib';
import { Command } from 'commander';
import { addSettingFlags, settingsIn } from '../../src/cli/flags.ts';
import { loadChanged } from '../../src/cli/open.ts';
import { frameRange } from '../../src/cli/program.ts';
import { InputError } from '../../src/errors.ts';
import { namedFiles } from '../../src/formats/named-files.ts';
import { load, loadFrom } from '../../src/load.ts';
import { planSequence } from '../../src/sequence.ts';
import { readLink } from '../../src/viewer/keeping/link.ts';
import { randomScene } from '../random/scene.ts';
import { type Dice, times } from '../support/dice.ts';
import { MTL, OBJ } from './model-seeds.ts';
import { PNG } from './pictures.ts';
import { binary, json, type Target, text, textOf, useScene } from './target.ts';

const keys = (...values: unknown[]) => values.map((value, time) => ({ time, value }));

/** What random scenes lack: names, files, includes and motion. */
const MOVING = {
  version: 1,
  camera: { position: [0, 1, 4], target: [0, 0, 0], fov: 40, near: 0.1, far: 50, shift: [0, 0.1], oblique: [0, 0] },
  lights: [{ name: 'lamp', type: 'point', position: [1, 2, 3], falloff: [1, 0, 1] }],
  materials: { clay: { color: '#c08040', opacity: 0.5 } },
  objects: [
    { name: 'box', shape: 'box', material: 'clay', rotate: [0, 0, 0], velocity: [1, 0, 0], spin: [0, 9, 0] },
    { shape: 'model', file: 'a.obj', upAxis: 'z', materials: { wood: { color: { texture: 'blobs' } } } },
    { shape: 'model', file: 'part.json', matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] },
    { shape: 'ifs', depth: 2, smallest: 0.01, maps: [{ scale: 0.5 }, { scale: 0.5, translate: [1, 0, 0] }] },
  ],
  animation: [
    {
      target: 'box.rotate',
      interpolation: 'spline',
      constantSpeed: true,
      keys: keys([0, 0, 0], [0, 90, 0], [9, 0, 0]),
    },
    { target: 'lamp.intensity', ease: 'both', loop: 'pingpong', keys: keys(1, 3) },
    { target: 'materials.clay.color', interpolation: 'bspline', keys: keys('#000000', '#ffffff') },
    { target: 'camera.fov', interpolation: 'step', loop: true, keys: keys(30, 50) },
  ],
  render: { size: [32, 24], shutter: 0.1, samples: 2, turn: 10, outline: ['box'], palette: ['#000000', '#ffffff'] },
};

const FILES = {
  'a.obj': OBJ,
  'a.mtl': MTL,
  'part.json': '{"objects": [{"shape": "disk"}]}',
  ...Object.fromEntries(['a.png', 'blobs', 'stripes', 'corners'].map((name) => [name, PNG])),
};

const filesWith = (scene: object) => namedFiles({ ...FILES, 'a.json': JSON.stringify(scene) });

/** One object at a time keeps preparation quick, and the damage near something that is used. */
function smallScene(family: number) {
  const { assets: _, objects, ...rest } = randomScene(family, 0);
  return { ...rest, objects: [{ ...objects[0], children: objects[0].children.slice(0, 1) }] };
}

const FORMULAS = [
  'a sin^2(u) + √|v| - 3u² / (2 + cos(30°))',
  'max(u, v, hypot(u, v, 1e-3)) ** 2 - atan2(v, u + 2) * exp(-r/4)',
  'clamp(ln(2 + uv), -1, pi) + mix[u, v, .5] × sinc(r) ÷ τ + tanh{t}',
];

function useFormula(input: Uint8Array) {
  const [f, shared] = [textOf(input), { parameters: { a: 0.5 }, let: { r: 'hypot(u, v)' } }];
  const volume = { shape: 'implicit', ...shared, let: { ...shared.let, u: 'x', v: 'y + z' }, f, cells: 4 };
  useScene({ objects: [{ shape: 'box', material: { color: { formula: f, ...shared } } }, volume] });
}

const ARGUMENTS = [
  '--frames 2-47\n--set camera.fov=30\n--set objects.box.size=1,2,3\n--size 64x48\n--bits 5,6,5',
  '--frames 3\n--set lights[0].color=#ff8000\n--set objects.1={"shape":"sphere","radius":2}\n--outline box,*',
  '--frames 0-1\n--set camera.near=null\n--set objects.0.material.mirror=0.5\n--set animation=[]\n--time 1.5',
];

async function useArguments(input: Uint8Array) {
  const command = new Command().configureOutput({ writeErr() {}, writeOut() {} }).exitOverride(({ message }) => {
    throw new InputError(message);
  });
  addSettingFlags(command.option('--frames <range>', '', frameRange));
  const words = textOf(input).split(/\s/);
  const { set = [], frames, ...flags } = command.parse(words, { from: 'user' }).opts();
  const scene = await loadChanged(filesWith(MOVING), 'a.json', set);
  const { first, settingsAt } = planSequence(scene, { frames });
  useScene(scene, { ...settingsAt(first), ...settingsIn(flags) });
}

function linkSeed(dice?: Dice) {
  const sides = times(2, () => ({ device: 'cpu', settings: { method: 'path', samples: 2 } }));
  const stage = dice?.pick(['json', 'json', 'packed', 'text']);
  const written = json({ kind: 'files', path: 'a.json', view: 'compare', sides, keys: MOVING });
  const packed = binary(deflateRawSync(written(stage === 'json' ? dice : undefined)));
  const base64 = Buffer.from(packed(stage === 'packed' ? dice : undefined)).toString('base64url');
  return text(`#v1=${base64}`)(stage === 'text' ? dice : undefined);
}

export const SCENE_TARGETS: Record<string, Target> = {
  scene: {
    seeds: () => [...times(8, () => MOVING), ...times(24, smallScene)].map(json),
    read: async (input) => useScene(await load({ 'a.json': input, ...FILES })),
  },
  formula: { seeds: () => FORMULAS.map(text), read: useFormula },
  arguments: { seeds: () => ARGUMENTS.map(text), read: useArguments },
  link: {
    seeds: () => [linkSeed],
    async read(input) {
      const link = await readLink(textOf(input));
      useScene(await loadFrom(filesWith({}), 'a.json', () => link.keys));
    },
  },
};
