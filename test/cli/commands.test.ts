import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeImage } from '../../src/formats/decode.ts';
import { scratch, twinray } from '../support/cli.ts';

const TRIANGLE = 'v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n';
const WALL = JSON.stringify({
  camera: { position: [0, 0, 1], target: [0, 0, 0] },
  objects: [{ name: 'wall', shape: 'box', size: [9, 9, 0.1], material: { model: 'unlit', color: 0.5 } }],
  render: { size: [8, 8] },
});

test('render obeys flags and --set, reports as JSON, and compare tells the pictures apart', async () => {
  const at = scratch({ 'wall.json': WALL });
  const common = ['render', at('wall.json'), '--device', 'cpu', '--size', '5x3', '--no-shadows', '--json'];
  const { status, out } = await twinray(...common, '-o', at('new/grey.png'));
  expect(status).toBe(0);
  expect(Object.keys(JSON.parse(out))).toEqual(['device', 'adapter', 'ms', 'stats', 'warnings']);
  const grey = await decodeImage(readFileSync(at('new/grey.png')), 'grey');
  expect([grey.width, grey.height, ...grey.rgba.slice(0, 4)]).toEqual([5, 3, 188, 188, 188, 255]);

  await twinray(...common, '-o', at('red.png'), '--set', 'objects.wall.material.color=1,0,0');
  const different = await twinray('compare', at('new/grey.png'), at('red.png'), '--json', '-o', at('difference.png'));
  expect(different.status).toBe(1);
  expect(JSON.parse(different.out)).toMatchObject({ pass: false, differing: 1, maxError: 188 / 255 });
  expect((await twinray('compare', at('red.png'), at('red.png'))).status).toBe(0);
});

test.each([
  [['missing.obj'], /missing\.obj: no such file/],
  [['broken.obj'], /broken\.obj:2/],
  [['typo.json'], /typo\.json:1:\d+.*"camera"/],
  [['good.obj', '--samples', '0'], /--samples.*at least 1 and at most 65536/],
  [['good.obj', '--method', 'trase'], /--method.*trace/],
  [['good.obj', '--size', 'big'], /--size/],
  [['good.obj', '--sampels', '2'], /unknown option '--sampels'.*--samples/],
  [['good.obj', '--set', 'camera.fvo=30'], /--set camera.*fov/],
  [['good.obj', '--set', 'objects.7.scale=2'], /no item "7"/],
])('render %j exits 2 with one line, and leaves the output alone', async ([file, ...flags], message) => {
  const files = {
    'good.obj': TRIANGLE,
    'broken.obj': 'v 0 0 0\nf 1 2 3\n',
    'typo.json': '{"camra": {}}',
    'out.png': 'old',
  };
  const at = scratch(files);
  const { status, out, err } = await twinray('render', at(file), '-o', at('out.png'), ...flags);
  expect([status, out, err.split('\n').length]).toEqual([2, '', 1]);
  expect(err).toMatch(message);
  expect(readFileSync(at('out.png'), 'utf8')).toBe('old');
  expect(readdirSync(at()).sort()).toEqual(Object.keys(files).sort());
});

test('an output that cannot be written is refused before drawing', async () => {
  const at = scratch({ 'good.obj': TRIANGLE });
  expect(await twinray('render', at('good.obj'), '-o', at('out.bmp'))).toMatchObject({ status: 2, err: /png/ });
  expect((await twinray('render', at('good.obj'), '-o', at('good.obj/a.png'))).err).toMatch(
    /^twinray: .*its folder is a file$/,
  );
});

test('the npm script takes paths from where it was typed, and keeps standard output for JSON', () => {
  const at = scratch({ 'a.obj': TRIANGLE });
  const command = `npm run -s --prefix "${process.cwd()}" twinray -- info a.obj --json`;
  const { stdout, status } = spawnSync(command, { cwd: at(), shell: true, encoding: 'utf8' });
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    triangles: 1,
    lines: 0,
    points: 0,
    bounds: { min: [0, 0, 0], max: [2, 3, 0] },
    warnings: [],
  });
});

test("--version prints the package's", async () => {
  const { status, out } = await twinray('--version');
  expect([status, out.trim()]).toEqual([0, JSON.parse(readFileSync('package.json', 'utf8')).version]);
});
