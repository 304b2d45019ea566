import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { decodeImage } from '../../src/formats/decode.ts';
import { scratch, twinray } from '../support/cli.ts';
import { killAt, slide } from '../support/frames.ts';

const TRIANGLE = 'v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n';
const render = (...args: string[]) => twinray('render', '--device', 'cpu', '--json', ...args);
const picture = (file: string) => decodeImage(readFileSync(file), file);

test('frame k has the bytes of a still at its time and turn, alone, numbered and in a sheet', async () => {
  const at = scratch({ 's.json': slide() });
  const flags = [at('s.json'), '--frames', '2-5', '--fps', '8', '--turntable'];
  expect((await render(...flags, '-o', at('f/%03d.png'))).status).toBe(0);
  expect(readdirSync(at('f')).sort()).toEqual(['.%03d.png.resume', '002.png', '003.png', '004.png', '005.png']);
  await render(at('s.json'), '--time', '0.375', '--turn', '90', '-o', at('still.png'));
  expect(readFileSync(at('f/003.png'))).toEqual(readFileSync(at('still.png')));
  expect(readFileSync(at('f/002.png'))).not.toEqual(readFileSync(at('still.png')));
  await render(at('s.json'), '--frames', '2', '--fps', '8', '-o', at('one.png'));
  expect(readFileSync(at('one.png'))).toEqual(readFileSync(at('f/002.png')));

  await render(...flags, '--sheet', '--columns', '3', '-o', at('sheet.png'));
  const { width, height, rgba } = await picture(at('sheet.png'));
  const cell = (column: number, row: number) =>
    Array.from({ length: 12 }, (_, y) => [
      ...rgba.subarray(4 * (48 * (12 * row + y) + 16 * column)).slice(0, 64),
    ]).flat();
  expect([width, height]).toEqual([48, 24]);
  expect(cell(1, 0)).toEqual([...(await picture(at('f/003.png'))).rgba]);
  expect(cell(0, 1)).toEqual([...(await picture(at('f/005.png'))).rgba]);
  expect(Math.max(...cell(1, 1))).toBe(0);
});

test('a movie has the size of the finished picture', async () => {
  const at = scratch({ 's.json': slide() });
  await render(at('s.json'), '--frames', '0-1', '--resize', '5x3', '--pixel-scale', '2', '-o', at('a.apng'));
  expect(await picture(at('a.apng'))).toMatchObject({ width: 10, height: 6 });
});

test('a killed movie leaves the old file, and resumes to the bytes of an unbroken one', async () => {
  const at = scratch({ 's.json': slide(), 'a.gif': 'old' });
  const flags = [at('s.json'), '--frames', '0-11'];
  await killAt(at('a.gif.twinray-frames/000003.png'), 'render', '--device', 'cpu', ...flags, '-o', at('a.gif'));
  expect(readFileSync(at('a.gif'), 'utf8')).toBe('old');
  expect((await render(...flags, '-o', at('a.gif'), '--resume', '--samples', '1')).err).toMatch(/--samples changed/);

  const { frames } = JSON.parse((await render(...flags, '-o', at('a.gif'), '--resume')).out);
  expect(frames.kept).toBeGreaterThanOrEqual(4);
  expect(frames.kept + frames.drawn).toBe(12);
  await render(...flags, '-o', at('b.gif'));
  expect(readFileSync(at('a.gif'))).toEqual(readFileSync(at('b.gif')));
  expect(readdirSync(at()).sort()).toEqual(['a.gif', 'b.gif', 's.json']);
});

test('--resume draws only frames that are missing, damaged or left by another run', async () => {
  const at = scratch({ 's.json': slide() });
  const draw = async (...flags: string[]) => JSON.parse((await render(at('s.json'), '-o', at('%d.png'), ...flags)).out);
  await draw('--frames', '0-5', '--fps', '2');
  await draw('--frames', '0-3');
  const [first, second] = [statSync(at('0.png')).ino, readFileSync(at('1.png'))];
  writeFileSync(at('1.png'), second.subarray(0, 20));
  writeFileSync(at('.2.png.123.part'), 'half');
  rmSync(at('2.png'));
  expect((await draw('--frames', '0-5', '--resume')).frames).toMatchObject({ drawn: 4, kept: 2 });
  expect([statSync(at('0.png')).ino, readFileSync(at('1.png'))]).toEqual([first, second]);
  expect(existsSync(at('.2.png.123.part'))).toBe(false);
  expect((await draw('--frames', '0-5', '--resume')).frames).toMatchObject({ drawn: 0, kept: 6 });
});

test('--resume refuses after any change, and names it', async () => {
  const scene = slide({ objects: [{ name: 'box', shape: 'model', file: 'm.obj' }] });
  const at = scratch({ 's.json': scene, 'm.obj': TRIANGLE });
  const resume = (...flags: string[]) =>
    render(at('s.json'), '-o', at('%d.png'), '--frames', '0-1', '--turntable', '--resume', ...flags);
  const refusal = (text: string) => ({ status: 2, err: expect.stringContaining(text) });
  expect((await resume()).status).toBe(0);
  expect(await resume('--fps', '12')).toMatchObject(refusal('--fps changed'));
  expect(await resume('--frames', '0-2')).toMatchObject(refusal('--frames changed'));
  expect(await resume('--set', 'camera.fov=9')).toMatchObject(refusal('--set changed'));
  writeFileSync(at('m.obj'), TRIANGLE.replace('3 0', '4 0'));
  expect(await resume()).toMatchObject(refusal('m.obj changed'));
  writeFileSync(at('s.json'), scene.replace('#204080', '#000000'));
  expect(await resume()).toMatchObject(refusal('s.json, m.obj changed'));
  rmSync(at('.%d.png.resume'));
  expect(await resume()).toMatchObject(refusal('no record'));
});

test('a bad file among several is reported, and the rest are drawn under names of their own', async () => {
  const files = { 'a.obj': TRIANGLE, 'bad.obj': 'v 0 0 0\nf 1 2 9\n', 'a.json': slide(), '5%d.obj': TRIANGLE };
  const at = scratch(files);
  const { status, out, err } = await render(
    ...Object.keys(files).map((name) => at(name)),
    '--size',
    '4x4',
    '-o',
    at('t/'),
  );
  expect(status).toBe(2);
  expect(err).toMatch(/bad\.obj:2.*1 of 4 files failed/s);
  expect(JSON.parse(out)).toMatchObject({
    failed: 1,
    files: [{ output: at('t/a.obj.png') }, { file: at('bad.obj') }, {}, {}],
  });
  expect(readdirSync(at('t')).sort()).toEqual(['5%d.png', 'a.json.png', 'a.obj.png']);
});

test.each([
  ['a.mp4', [], /a\.mp4: needs ffmpeg, which is not on the PATH/],
  ['a.png', ['--frames', '0-3'], /is one picture.*%04d/],
  ['a.gif', ['--frames', '3-1'], /--frames.*0-47/],
  ['a.gif', ['--fps', '0'], /--fps.*above 0/],
  ['a.gif', ['--fps', '60'], /GIF plays at .* 50/],
  ['a.avi', [], /"avi".*mp4/],
  ['a.jpg', ['--sheet'], /must be a \.png/],
  ['a.png', ['--sheet', '--columns', '2000'], /32000 x 12 pixels/],
  ['a.png', ['other.obj'], /several files need a folder or \{name\}/],
])('-o %s %j exits 2 and writes nothing', async (output, flags, message) => {
  const at = scratch({ 's.json': slide() });
  vi.stubEnv('PATH', at());
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await render(at('s.json'), ...flags, '-o', at(output))).toMatchObject({
    status: 2,
    err: expect.stringMatching(message),
  });
  expect(readdirSync(at())).toEqual(['s.json']);
});

test('info takes --set', async () => {
  const at = scratch({ 's.json': slide({ animation: [] }) });
  const { out } = await twinray('info', at('s.json'), '--json', '--set', 'objects.box.size=2,4,6');
  expect(JSON.parse(out).bounds.max).toEqual([1, 2, 3]);
});
