import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { afterAll, expect, test } from 'vitest';
import { CpuBackend } from '../../src/cpu/backend.ts';
import { DeviceError } from '../../src/errors.ts';
import { workers } from '../../src/node/workers.ts';
import { Preparer } from '../../src/prepare/prepare.ts';

const frame = new Preparer().prepare({ objects: [{ shape: 'torus', segments: 16 }] }, { size: [64, 64] });

function backendWith(cores: number) {
  const started = [];
  const start = () => {
    started.push(workers.start());
    return started.at(-1);
  };
  const backend = new CpuBackend({ cores, start });
  afterAll(() => backend.dispose());
  return { backend, started };
}

const one = backendWith(1);
const two = backendWith(2);

test('threads start when needed, and their number does not change the picture', async () => {
  expect(two.started).toHaveLength(0);
  const [a, b] = await Promise.all([one, two].map(({ backend }) => backend.render(frame, {})));
  expect(two.started).toHaveLength(2);
  expect(a.stats.shaded).toBeGreaterThan(500);
  expect([b.image, b.stats]).toEqual([a.image, a.stats]);
});

test('progress rises to 1', async () => {
  const reports: number[] = [];
  await two.backend.render(frame, { onProgress: (done) => reports.push(done) });
  expect(reports).toEqual(Array.from({ length: 16 }, (_, i) => (i + 1) / 16));
});

test('a cancelled frame rejects with the reason, and does not spoil the next', async () => {
  const { image } = await two.backend.render(frame, {});
  const controller = new AbortController();
  const control = { signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) };
  await expect(two.backend.render({ ...frame, instances: [] }, control)).rejects.toThrow('enough');
  expect((await two.backend.render(frame, {})).image).toEqual(image);
});

test('a dead worker is an error, and is replaced', async () => {
  const slow = { ...frame, settings: { ...frame.settings, samples: 1024 } };
  await expect(one.backend.render(slow, { onProgress: () => one.started[0].terminate() })).rejects.toThrow(DeviceError);
  expect((await one.backend.render(frame, {})).stats.shaded).toBeGreaterThan(500);
});

test('idle workers let Node exit, in any working directory', () => {
  const script = `
    const { createRenderer } = await import('${new URL('../../src/renderer.ts', import.meta.url)}');
    const renderer = await createRenderer({ device: 'cpu' });
    console.log((await renderer.render({ background: 0.5 }, { size: [1, 1] })).rgba.join());`;
  const flags = ['--import', import.meta.resolve('tsx'), '--input-type=module', '--eval', script];
  const output = execFileSync(process.execPath, flags, { cwd: tmpdir(), encoding: 'utf8', timeout: 60_000 });
  expect(output.trim()).toBe('188,188,188,255');
});
