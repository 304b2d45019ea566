import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { decode } from 'fast-png';
import { expect, onTestFinished, test } from 'vitest';
import { writeInPieces } from '../../src/cli/output.ts';
import { openPng } from '../../src/formats/pictures/png-writer.ts';

async function written(rgba, width, rowsAtOnce) {
  const parts = [];
  const add = openPng(width, rgba.length / (4 * width), async (bytes) => parts.push(bytes));
  const step = 4 * width * rowsAtOnce;
  for (let at = 0; at < rgba.length; at += step) await add(rgba.subarray(at, at + step));
  return Buffer.concat(parts);
}

/** By Node's own zlib, which checks the stream's checksum. */
function inflated(png) {
  const data = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      data.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  return inflateSync(Buffer.concat(data));
}

test('a PNG holds its pixels, in the same bytes however its rows were cut', async () => {
  const [width, height] = [333, 1700];
  let state = 1;
  // Stretches of noise, which deflate stores, between stretches that it packs.
  const rgba = new Uint8ClampedArray(4 * width * height).map((_, i) => {
    state = (state * 48271) % 2147483647;
    return (i >> 18) % 2 ? state & 255 : (i >> 9) & 255;
  });
  const png = await written(rgba, width, height);
  expect(Buffer.from(decode(png, { checkCrc: true }).data).equals(Buffer.from(rgba))).toBe(true);
  expect(inflated(png).length).toBe(height * (1 + 4 * width));
  for (const rows of [1, 789]) expect((await written(rgba, width, rows)).equals(png)).toBe(true);
});

test('a picture of few colours is indexed, even when it comes row by row', async () => {
  const rgba = Uint8ClampedArray.of(255, 0, 0, 255, 255, 255, 255, 128);
  expect(decode(await written(rgba, 1, 1))).toMatchObject({ depth: 1, palette: { length: 2 } });
});

test('a large picture is written before its last row comes', async () => {
  const parts = [];
  await openPng(16384, 16384, async (bytes) => parts.push(bytes))(new Uint8ClampedArray(4 * 16384 * 16));
  expect(Buffer.concat(parts).includes('IDAT')).toBe(true);
});

test('a file that fails half way leaves the old one, and no draft', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'twinray-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'out.png');
  writeFileSync(file, 'old');
  const failing = writeInPieces(file, async (write) => {
    await write(Buffer.from('new'));
    throw new Error('the device was lost');
  });
  await expect(failing).rejects.toThrow('the device was lost');
  expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['out.png'], 'old']);
});
