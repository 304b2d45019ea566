import { expect, test } from 'vitest';
import { useFarm } from '../queue/support.ts';
import { scratch } from '../support/cli.ts';
import { until } from '../support/farm.ts';
import { slide } from '../support/frames.ts';

const farm = useFarm(2);

test("by default a killed worker's frame is taken up within 30 s, and a killed submitter's keys all expire", async () => {
  const at = scratch({ 's.json': slide() });
  const endless = ['--device', 'cpu', '--method', 'path', '--samples', '4096', '--size', '4096x4096', '--frames', '0'];
  const submitter = farm.submit(at('s.json'), '-o', at('%d.png'), ...endless, '--lease', '5');
  const hasLoaded = ({ err }: { err: string }) => err.includes('Loaded');
  await until(() => farm.workers.some(hasLoaded));
  const [idle, busy] = farm.workers.toSorted((a, b) => Number(hasLoaded(a)) - Number(hasLoaded(b)));
  await busy.stop();
  const killed = performance.now();
  await idle.says(/Loaded/);
  const seconds = (performance.now() - killed) / 1000;
  console.log(`Taken up after ${seconds.toFixed(1)} s.`);
  expect(seconds).toBeLessThan(30);

  await Promise.all([idle.stop(), submitter.stop()]);
  await farm.isTidy();
});
