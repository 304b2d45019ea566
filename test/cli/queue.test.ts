// The parts of the queue that need no Redis. The rest is in test/queue.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bandsFor } from '../../src/cli/frames/bands.ts';
import { parseAddress } from '../../src/cli/queue/address.ts';
import { Recent } from '../../src/cli/queue/recent.ts';
import { windowFor } from '../../src/cli/queue/submitter.ts';
import { scratch, twinray } from '../support/cli.ts';
import { slide } from '../support/frames.ts';

test('a URL gives its parts, and is shown without its user and password', () => {
  expect(parseAddress('rediss://ann:a%2Fb@farm.example:7000/2')).toEqual({
    shown: 'rediss://farm.example:7000/2',
    options: {
      host: 'farm.example',
      port: 7000,
      db: 2,
      username: 'ann',
      password: 'a/b',
      tls: { servername: 'farm.example' },
    },
  });
  expect(parseAddress('redis://[::1]').options).toMatchObject({ host: '::1', port: 6379, db: 0, tls: undefined });
});

test.each([
  ['worker', /required option '--queue/],
  ['worker --queue=', /must be redis:/],
  ['worker --queue sesame@farm.invalid', /must be redis:/],
  ['worker --queue http://:sesame@farm.invalid', /must be redis:/],
  ['worker --queue redis://ann:1/sesame@farm.invalid', /%2F/],
  ['worker --queue redis://ann:#sesame@farm.invalid', /%23/],
  ['worker --queue redis://:sesame%@farm.invalid', /%25/],
  ['worker --queue redis://farm.invalid?password=sesame', /must be redis:/],
  ['render FILE -o OUT --queu=redis://:sesame@farm.invalid', /unknown option/],
  ['render FILE -o OUT --device redis://:sesame@farm.invalid', /is invalid/],
  ['render FILE redis://:sesame@farm.invalid -o OUT', /goes after --queue/],
  ['render FILE -o OUT --wait 5', /need --queue/],
  ['render FILE -o OUT --repeat 2 --queue redis://:sesame@farm.invalid', /--repeat/],
])('%s is refused, and prints no password', async (line, words) => {
  const at = scratch({ 's.json': slide() });
  const names: Record<string, string> = { FILE: at('s.json'), OUT: at('a.png') };
  const { status, err } = await twinray(...line.split(' ').map((word) => names[word] ?? word));
  expect({ status, err }).toEqual({ status: 2, err: expect.stringMatching(words) });
  expect(err).not.toContain('sesame');
});

test('--resume draws a still in bands without a queue too, to the same bytes', async () => {
  const at = scratch({ 's.json': slide() });
  const render = (...flags: string[]) => twinray('render', at('s.json'), '--device', 'cpu', '--size', '8x70', ...flags);
  const { out } = await render('-o', at('a.exr'), '--resume', '--json');
  await render('-o', at('b.exr'));
  expect(JSON.parse(out).bands).toEqual({ count: 3, drawn: 3, kept: 0 });
  expect(readFileSync(at('a.exr'))).toEqual(readFileSync(at('b.exr')));
});

test('the cache drops what was used longest ago, but never the last thing', () => {
  const recent = new Recent<string>(5, (text) => text.length);
  const held = () => [...'abcd'].filter((key) => recent.get(key)).join('');
  recent.set('a', 'xx');
  recent.set('b', 'xx');
  recent.get('a');
  recent.set('c', 'xx');
  expect(held()).toBe('ac');
  recent.set('d', 'too heavy');
  expect(held()).toBe('d');
});

test('the window is 2 to 8 jobs a worker, within 256 MiB where it can be', () => {
  expect([windowFor(0, 100), windowFor(3, 100), windowFor(3, 2 ** 25), windowFor(3, 2 ** 30)]).toEqual([8, 24, 8, 6]);
});

test('bands cover the picture, and none is too large to hold', () => {
  expect(bandsFor({}, { size: [1024, 768] })).toHaveLength(24);
  for (const [side, pixelScale] of [
    [16384, 1],
    [2048, 8],
    [512, 32],
  ]) {
    const bands = bandsFor({}, { size: [side, side], pixelScale });
    expect(bands.reduce((rows, { height }) => rows + height, 0)).toBe(16384);
    expect(Math.max(...bands.map(({ height }) => height))).toBe(256);
  }
});
