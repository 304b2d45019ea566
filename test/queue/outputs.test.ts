import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { digestOf } from '../../src/cli/frames/journal.ts';
import { putBlob } from '../../src/cli/queue/blobs.ts';
import { KEYS } from '../../src/cli/queue/protocol.ts';
import { VERSION } from '../../src/cli/version.ts';
import { scratch } from '../support/cli.ts';
import { until } from '../support/farm.ts';
import { slide } from '../support/frames.ts';
import { filesOf, renderHere, useFarm } from './support.ts';

const farm = useFarm(2);

const QUAD =
  'mtllib Quad.MTL\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3 4/4\n';
const STRIPES = 'P3 2 1 255 255 0 0 0 255 0\n';

/** Its files are found in another letter case and another folder, as a local run finds them. */
function texturedScene(keys: object = {}) {
  const objects = [
    { name: 'box', shape: 'model', file: 'quad.obj' },
    { shape: 'sphere', radius: 0.4, translate: [0, 0, 1] },
  ];
  const at = scratch({
    's.json': slide({ objects, lights: [{ type: 'point', position: [2, 2, 4], intensity: 40 }], ...keys }),
    'quad.obj': QUAD,
    'quad.mtl': 'newmtl a\nKd 1 1 1\nmap_Kd C:\\art\\stripes.ppm\n',
  });
  mkdirSync(at('textures'));
  writeFileSync(at('textures/stripes.ppm'), STRIPES);
  return at;
}

async function expectSameBytes(at: (name: string) => string, output: string, ...flags: string[]) {
  const local = await renderHere(at('s.json'), '-o', at(`local/${output}`), ...flags);
  const { status, out, err } = await farm.render(at('s.json'), '-o', at(`queue/${output}`), ...flags);
  expect(status, err).toBe(0);
  expect(filesOf(at('queue'))).toEqual(filesOf(at('local')));
  const result = JSON.parse(out);
  expect(result).toMatchObject({ device: local.device, adapter: local.adapter, warnings: local.warnings });
  await farm.isTidy();
  return { ...result, local };
}

test.each(['cpu', 'gpu'])(
  'frames and a banded still from two workers have the local bytes on the %s',
  async (device) => {
    const at = texturedScene();
    const flags = ['--device', device, '--set', 'camera.fov=50', '--method', device === 'cpu' ? 'path' : 'raster'];
    const frames = await expectSameBytes(at, '%d.png', ...flags, '--frames', '0-11', '--fps', '12');
    expect(frames.warnings).toEqual([]);
    expect(new Set(Object.values(filesOf(at('queue')))).size).toBe(12);
    expect(Object.keys(frames.workers)).toHaveLength(2);

    const still = await expectSameBytes(
      at,
      'still.png',
      ...flags,
      '--size',
      '40x300',
      '--samples',
      '4',
      '--filter',
      'mitchell',
    );
    expect(still.bands).toEqual({ count: 10, drawn: 10, kept: 0 });
    expect(Object.keys(still.workers)).toHaveLength(2);
  },
);

test.each([
  ['a.gif', '--frames 0-3 --turntable'],
  ['%d.exr', '--frames 2-3'],
  ['a.pfm', '--size 8x70 --frames 5'],
  ['a.jpg', '--size 8x70 --pixel-scale 3 --dither ordered --bits 2'],
])('%s with %s has the local bytes', async (output, flags) => {
  await expectSameBytes(texturedScene(), output, '--device', 'cpu', ...flags.split(' '));
});

test('a still that cannot be split is one job, and the counts of one that can add up', async () => {
  const at = texturedScene();
  const flags = ['--device', 'cpu', '--size', '8x70'];
  expect((await expectSameBytes(at, 'a.png', ...flags, '--dither', 'diffusion', '--bits', '1')).bands.count).toBe(1);
  const { stats, local, bands } = await expectSameBytes(at, 'b.png', ...flags, '--method', 'trace', '--stats');
  expect(bands.count).toBe(3);
  expect(stats.rays).toEqual(local.stats.rays);
});

test('a worker loads a scene once, and fetches only the files that it lacks', async () => {
  // Several chunks long.
  const at = texturedScene({ ambient: 0.123 });
  writeFileSync(at('quad.obj'), QUAD + '# padding\n'.repeat(250_000));
  const loads = () => farm.workers.map(({ err }) => err.split('\n').filter((line) => line.includes(at('s.json'))));
  const line = (fetched: number) => `Loaded ${at('s.json')}, fetching ${fetched} of its 4 files.`;
  const flags = ['--device', 'cpu', '--frames', '0-11'];
  for (const output of ['queue/%d.png', 'again/%d.png']) await farm.render(at('s.json'), '-o', at(output), ...flags);
  writeFileSync(at('textures/stripes.ppm'), STRIPES.replace('255 0\n', '9 9\n'));
  await expectSameBytes(at, '%d.png', ...flags);
  await until(() => loads().flat().length >= 4);
  for (const lines of loads()) expect(lines).toEqual([expect.stringMatching(/fetching [24] /), line(1)]);
});

test('of many files, one that fails on a worker is told and the rest are drawn', async () => {
  const at = scratch({ 'a.json': slide(), 'b.json': slide({ camera: { position: [0, 0, 0], target: [0, 0, 0] } }) });
  const { status, out, err } = await farm.render(at('b.json'), at('a.json'), '-o', at('out/'));
  expect([status, JSON.parse(out).failed]).toEqual([2, 1]);
  expect(err).toMatch(/b\.json.*camera/);
  expect(Object.keys(filesOf(at('out')))).toEqual(['a.png']);
});

/** Renders a frame, after changing its job while no worker may take it. */
async function renderAltered(alter: (data: Record<string, string>) => Promise<object | undefined>) {
  const at = scratch({ 's.json': slide({ ambient: Math.random() }), 'a.png': 'old', 'secret.obj': QUAD });
  await farm.queue.pause();
  const rendering = farm.render(at('s.json'), '-o', at('a.png'));
  await until(async () => (await farm.queue.getJobs()).length > 0);
  const [job] = await farm.queue.getJobs();
  await job.updateData({ ...job.data, ...(await alter({ ...job.data, secret: at('secret.obj') })) });
  await farm.queue.resume();
  const result = await rendering;
  expect(readFileSync(at('a.png'), 'utf8')).toBe('old');
  expect(Object.keys(filesOf(at())).sort()).toEqual(['a.png', 's.json', 'secret.obj']);
  await farm.isTidy();
  return result;
}

async function putFile(run: string, text: string, digest = digestOf(Buffer.from(text))) {
  const blob = { bytes: Buffer.from(text), label: digest };
  await putBlob(farm.redis, KEYS.file(run, digest), blob, 2000, new AbortController().signal);
  return digest;
}

const failure = (status: number, words: RegExp) => ({ status, err: expect.stringMatching(words) });

test('a worker of another version refuses the job by name', async () => {
  const words = new RegExp(`worker .+-\\d+: it has twinray ${VERSION}, and refuses a job from twinray 99.0.0`);
  expect(await renderAltered(async () => ({ version: '99.0.0', future: true }))).toMatchObject(failure(3, words));
});

test('a worker validates the job, and the hashes of its files', async () => {
  const piece = { name: 'a', size: [1, 1], settings: { samples: -1 } };
  expect(await renderAltered(async () => ({ piece }))).toMatchObject(failure(2, /settings\.samples: /));
  expect(await renderAltered(async () => ({ plane: 'depth' }))).toMatchObject(failure(2, /job\.plane: /));
  const damaged = await renderAltered(async ({ run, scene }) => void (await putFile(run, '{}', scene)));
  expect(damaged).toMatchObject(failure(2, /the manifest: does not match its hash/));
});

test('a worker does not read its own disk', async () => {
  const result = await renderAltered(async ({ run, secret }) => {
    const digest = await putFile(run, JSON.stringify({ objects: [{ shape: 'model', file: secret }] }));
    const links = [[JSON.stringify([secret, 's.json']), secret]];
    return {
      scene: await putFile(run, JSON.stringify({ input: 's.json', set: [], links, files: [['s.json', digest]] })),
    };
  });
  expect(result).toMatchObject(failure(2, /secret\.obj: did not come with the job/));
});

test('a frame that keeps failing ends the run with its reason', async () => {
  const result = await renderAltered(async () => ({ scene: 'a'.repeat(64) }));
  expect(result).toMatchObject(failure(3, /the picture failed 3 times: worker .+: the manifest is not in Redis/));
});
