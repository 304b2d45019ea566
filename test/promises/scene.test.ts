import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { parse } from 'jsonc-parser';
import { afterAll, expect, test } from 'vitest';
import { sceneJsonSchema } from '../../.ci/build/scene-schema.ts';
import { createRenderer, load } from '../../src/index.ts';
import { expectKept, type Names } from './record.ts';

const scenesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.json'))
    .map((path) => `${folder}/${path}`);

/** Never edit these: they stand for the files that users already have. */
const FROZEN = scenesIn('test/promises/fixtures/scenes');
const schema = sceneJsonSchema();

/** Inside an object, these hold what the top of the scene holds. */
const REPEATS = ['material', 'materials', 'children'];

/** Every key and every named value that a part of the schema allows. Shapes and lights own theirs by kind. */
function* namesIn(part, path: string): Names {
  const { $ref, allOf = [], anyOf = [], oneOf = [], properties = {}, items = [], additionalProperties: entry } = part;
  if ($ref) yield* namesIn(schema.definitions[$ref.split('/').at(-1)], path);
  for (const form of [...allOf, ...anyOf, ...oneOf]) yield* namesIn(form, path);
  for (const item of [items].flat()) yield* namesIn(item, `${path}[]`);
  if (entry) yield* namesIn(entry, `${path}.*`);
  for (const value of part.enum ?? ('const' in part ? [part.const] : [])) yield [path, JSON.stringify(value)];

  const tag = properties.shape ?? properties.type;
  const owner = tag ? path.replace(/\[\]$/, `[${[...namesIn(tag, '')][0][1]}]`) : path;
  for (const [key, inner] of Object.entries(properties)) {
    yield [owner, key];
    if (inner !== tag && !(tag && REPEATS.includes(key))) yield* namesIn(inner, `${owner}.${key}`);
  }
}

test('a scene keeps its keys and their named values', () => {
  expectKept('scene', namesIn(schema, 'scene'));
});

const renderer = await createRenderer({ device: 'cpu' });
afterAll(() => renderer.dispose());

test.each(FROZEN)('%s still opens and draws', async (file) => {
  const scene = await load(file);
  expect(scene.assets.warnings).toEqual([]);
  const { rgba } = await renderer.render(scene);
  expect(new Set(new Uint32Array(rgba.buffer)).size).toBeGreaterThan(3);
});

test('an editor that reads the JSON Schema accepts good scenes, and marks mistakes', () => {
  const isValid = new Ajv({ keywords: ['allowComments', 'allowTrailingCommas'], strictTypes: false }).compile(schema);
  expect([...FROZEN, ...scenesIn('scenes')].filter((file) => !isValid(parse(readFileSync(file, 'utf8'))))).toEqual([]);
  const mistakes = [
    { ambiant: 1 },
    { version: 2 },
    { background: '#12345' },
    { camera: { position: [0, 1] } },
    { render: { method: 'guess' } },
    { objects: [{ shape: 'group', children: [{ shape: 'box', radius: 1 }] }] },
    { objects: [{ shape: 'mesh', positions: 'none' }] },
  ];
  expect(mistakes.filter((scene) => isValid(scene))).toEqual([]);
});
