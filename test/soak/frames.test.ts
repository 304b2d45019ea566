import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.ts';
import { NODE_ARGS, slide } from '../support/frames.ts';

const TELL_PEAK = `
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS));`;

test.each(['%04d.png', 'a.gif'])('1,000 frames to %s take at most 10% more memory than 100', (output) => {
  const at = scratch({ 's.json': slide(), 'peak.mjs': TELL_PEAK });
  const [few, many] = [100, 1000].map((count) => {
    const args = ['render', at('s.json'), '--device', 'cpu', '--turntable', '--frames', `1-${count}`, '-o', at(output)];
    const out = execFileSync(
      process.execPath,
      ['--import', pathToFileURL(at('peak.mjs')).href, ...NODE_ARGS, ...args],
      {
        encoding: 'utf8',
      },
    );
    return Number(out.trim().split('\n').at(-1)) / 1024;
  });
  console.log(`${output}: peaks of ${few.toFixed(0)} and ${many.toFixed(0)} MiB`);
  expect(many / few).toBeLessThanOrEqual(1.1);
});
