// Reads our movies with ffmpeg and ffprobe, which must be on the PATH.

import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch, twinray } from '../support/cli.ts';
import { killAt, movieOf, slide } from '../support/frames.ts';

function probe(file: string) {
  const entries = 'stream=width,height,r_frame_rate,nb_read_frames';
  const args = ['-v', 'error', '-count_frames', '-show_entries', entries, '-of', 'csv=p=0', file];
  return execFileSync('ffprobe', args, { encoding: 'utf8' }).trim();
}

function decode(file: string, ...options: string[]) {
  const args = ['-v', 'error', ...options, '-i', file, '-vsync', '0', '-f', 'rawvideo', '-pix_fmt', 'rgba', '-'];
  return execFileSync('ffmpeg', args, { maxBuffer: 1e8 });
}

test.each([
  ['mp4', '32x24', '24', '32,24,24/1,7'],
  ['mp4', '33x25', '29.97', '33,25,2997/100,7'],
  ['webm', '32x24', '24', '32,24,24/1,7'],
  ['webm', '33x25', '12.5', '33,25,25/2,7'],
  ['gif', '33x25', '25', '33,25,25/1,7'],
  ['apng', '33x25', '12.5', '33,25,25/2,7'],
])('%s at %s and %s frames a second has its size, rate, count and colour', async (format, size, fps, expected) => {
  const at = scratch({ 's.json': slide() });
  const file = at(`-a b:$c;'.${format}`);
  const flags = ['--device', 'cpu', '--size', size, '--fps', fps, '--frames', '0-6'];
  expect((await twinray('render', at('s.json'), ...flags, '-o', file)).status).toBe(0);
  expect(probe(file)).toBe(expected);
  const corner = decode(file).subarray(0, 3);
  for (const [i, level] of [0x20, 0x40, 0x80].entries()) expect(Math.abs(corner[i] - level)).toBeLessThanOrEqual(4);
  expect(readdirSync(at())).toHaveLength(2);
});

test('a killed WebM resumes, covers the whole animation and keeps its alpha', async () => {
  const at = scratch({ 's.json': slide({ background: 'transparent' }) });
  const args = ['render', at('s.json'), '--device', 'cpu', '--fps', '50', '-o', at('a.webm'), '--json'];
  await killAt(at('a.webm.twinray-frames/000003.png'), ...args);
  expect(JSON.parse((await twinray(...args, '--resume')).out).frames.kept).toBeGreaterThanOrEqual(4);
  expect(probe(at('a.webm'))).toBe('16,12,50/1,51');
  expect(decode(at('a.webm'), '-c:v', 'libvpx-vp9')[3]).toBeLessThan(4);
});

test('a failing ffmpeg is quoted, and the frames are kept', async () => {
  const at = scratch({ 's.json': slide() });
  const script = '#!/bin/sh\n[ "$2" = -encoders ] && echo " libx264 " && exit\necho No space left >&2\nexit 1\n';
  writeFileSync(at('ffmpeg'), script, { mode: 0o755 });
  vi.stubEnv('PATH', at());
  onTestFinished(() => void vi.unstubAllEnvs());
  const { status, err } = await twinray('render', at('s.json'), '--device', 'cpu', '-o', at('a.mp4'));
  expect([status, err]).toEqual([2, expect.stringMatching(/a\.mp4: .*ffmpeg failed: No space left/)]);
  expect(readdirSync(at())).not.toContain('a.mp4');
  expect(readdirSync(at('a.mp4.twinray-frames'))).toContain('000000.png');
});

const SHAPE = { width: 64, height: 48, fps: 24 };
const PIXELS = Array.from({ length: 64 * 48 }, (_, pixel) => [pixel % 64, pixel >> 6]);

/** A still gradient above, and below it a moving square whose colours are new in each frame. */
const framesOver = (alpha: number) =>
  [0, 1, 2, 3, 4].map((k) =>
    Uint8ClampedArray.from(
      PIXELS.flatMap(([x, y]) => {
        if (y < 32) return [4 * x, 6 * y, 90, 255];
        return x >> 3 === k ? [250 - 50 * k, 3 * y, 255 - x, 255] : [0, 0, 0, alpha];
      }),
    ),
  );

test.each([255, 0])('a GIF over alpha %i follows what moves, and what is still does not flicker', async (alpha) => {
  const frames = framesOver(alpha);
  const shown = decode(scratch({ 'a.gif': await movieOf('gif', SHAPE, frames) })('a.gif'));
  expect(shown.length).toBe(5 * frames[0].length);
  for (const [k, frame] of frames.entries()) {
    const got = shown.subarray(k * frame.length);
    expect(got.subarray(0, 4 * 64 * 32)).toEqual(shown.subarray(0, 4 * 64 * 32));
    const errors = [...frame].map((level, i) => (i % 4 === 3 || frame[i | 3] ? Math.abs(level - got[i]) : 0));
    expect(Math.max(...errors)).toBeLessThanOrEqual(24);
  }
});

test('an APNG is lossless', async () => {
  const frames = framesOver(77);
  const shown = decode(scratch({ 'a.apng': await movieOf('apng', SHAPE, frames) })('a.apng'));
  expect(shown.equals(Buffer.concat(frames.map((frame) => Buffer.from(frame))))).toBe(true);
});
