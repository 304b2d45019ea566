import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createInflate } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';

const SIDE = 16384;
const STRIDE = 1 + 4 * SIDE;
const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.log('peak',process.resourceUsage().maxRSS))`;
/** A red square, 256 pixels wide, in the middle of the picture. */
const SCENE = {
  background: 'transparent',
  camera: { projection: 'orthographic', position: [0, 0, 5], target: [0, 0, 0], height: 64 },
  objects: [{ shape: 'box', size: [1, 1, 1], material: { model: 'unlit', color: '#ff0000' } }],
};

/** The rows hold differences from the pixel to the left, so all but the edges is zero. */
async function edgesOf(png) {
  const inflate = createInflate({ chunkSize: 2 ** 20 });
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const data = png.subarray(at + 8, at + 8 + png.readUInt32BE(at));
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT') inflate.write(data);
  }
  const edges = [];
  let start = 0;
  for await (const bytes of inflate.end()) {
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i] === 0 || (start + i) % STRIDE === 0) continue;
      edges.push([Math.floor((start + i) / STRIDE), ((start + i) % STRIDE) - 1, bytes[i]]);
    }
    start += bytes.length;
  }
  expect(start).toBe(SIDE * STRIDE);
  return edges;
}

test.each(['gpu', 'cpu'])('the %s writes the largest PNG in under 2 GB', async (device) => {
  const folder = mkdtempSync(join(tmpdir(), 'twinray-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [scene, out] = [join(folder, 'square.json'), join(folder, 'big.png')];
  writeFileSync(scene, JSON.stringify(SCENE));
  const node = ['--import', 'tsx', '--import', REPORT_PEAK, 'src/cli/main.ts'];
  const flags = ['--size', `${SIDE}x${SIDE}`, '--samples', '1', '--no-shadows', '--device', device];
  const { stdout } = await promisify(execFile)(process.execPath, [...node, 'render', scene, '-o', out, ...flags]);
  const peak = 1024 * Math.max(...[...stdout.matchAll(/peak (\d+)/g)].map(([, kilobytes]) => Number(kilobytes)));
  console.log(`${device}: ${Math.round(peak / 1e6)} MB at the peak`);
  expect(peak).toBeGreaterThan(0);
  expect(peak).toBeLessThan(2e9);

  const [first, end] = [SIDE / 2 - 128, SIDE / 2 + 128];
  const expected = Array.from({ length: 256 }, (_, i) => [
    [first + i, 4 * first, 255],
    [first + i, 4 * first + 3, 255],
    [first + i, 4 * end, 1],
    [first + i, 4 * end + 3, 1],
  ]);
  expect(await edgesOf(readFileSync(out))).toEqual(expected.flat());
});
