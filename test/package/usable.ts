// What must hold however the package was installed.

import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { decodeImage } from '../../src/formats/decode.ts';
import { HAS_SWIFTSHADER, type Project } from './project.ts';

const ADAPTER = ['webgpu', '@sparticuz/chromium@147'];
const TRIANGLE = ['public/triangle.obj', '--size', '16x12', '--samples', '1', '--no-shadows', '--json'];

/** Of `decoders.json`, which has a Draco model, a solid, a JPEG and a WebP side by side, on blue. */
export function expectDecoded(rgba: ArrayLike<number>) {
  const at = (column: number) => Array.from(rgba).slice(4 * (4 * 32 + column), 4 * (4 * 32 + column) + 3);
  expect([at(1), at(4), at(9), at(12), at(17)]).toEqual([
    [255, 0, 0],
    [0, 0, 255],
    [0, 255, 0],
    [0, 0, 255],
    [0, 0, 255],
  ]);
  for (const start of [18, 26]) expect(at(start), 'a texture varies').not.toEqual(at(start + 3));
}

export function expectDrawn({ rgba, ...rest }, device: string) {
  expect(rest).toEqual({ device, warnings: [], signatures: [0x89, 0xff, 0x52], pass: true, refusal: 'InputError' });
  expectDecoded(rgba);
}

export const startViewer = (project: Project) =>
  project.serve([...project.command('twinray'), 'view', 'public/triangle.obj', '--port', '0']);

/** The project has TypeScript, and no adapter yet. */
export function testInstalled(project: Project) {
  describe('with no adapter', () => {
    test('render takes the twin, and says so', async () => {
      const { status, out, err } = await project.twinray('render', '-o', 'twin.png', ...TRIANGLE);
      expect([status, JSON.parse(out).device, err]).toEqual([0, 'cpu', expect.stringContaining('no hardware adapter')]);
    });

    test.each(['compare', 'render --device gpu -o none.png'])(
      '%s exits 3 with the line to install',
      async (command) => {
        const { status, err } = await project.twinray(...command.split(' '), ...TRIANGLE);
        expect([status, err]).toEqual([3, expect.stringContaining(`npm install ${ADAPTER.join(' ')}`)]);
      },
    );
  });

  describe('after that line', () => {
    beforeAll(async () => {
      await project.npm(['install', ...ADAPTER]);
    });
    testWithAdapter(project);
  });
}

function testWithAdapter(project: Project) {
  test('npx runs the command, and every decoder', async () => {
    const args = ['exec', '--no', '--', 'twinray', 'render', 'public/decoders.json', '-o', 'out.png', '--json'];
    expect(JSON.parse(await project.npm(args))).toMatchObject({ device: 'cpu', warnings: [] });
    expectDecoded((await decodeImage(readFileSync(project.at('out.png')), 'out.png')).rgba);
  });

  test('render and compare use SwiftShader', async () => {
    const twinray = async (...args: string[]) => {
      const env = HAS_SWIFTSHADER ? {} : { TWINRAY_ADAPTER: 'system' };
      return JSON.parse(await project.must(process.execPath, [...project.command('twinray'), ...args], { env }));
    };
    const { device, adapter } = await twinray('render', '--device', 'gpu', '-o', 'gpu.png', ...TRIANGLE);
    expect([device, /swiftshader/i.test(adapter)]).toEqual(['gpu', HAS_SWIFTSHADER]);
    expect(await twinray('compare', '-o', 'report.html', ...TRIANGLE)).toMatchObject({ pass: true });
    expect(readFileSync(project.at('report.html'), 'utf8')).toContain('class ComparisonWidget');
  });

  test('view serves the built viewer', async () => {
    const address = await startViewer(project);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
    expect((await fetch(new URL(script, address))).headers.get('content-type')).toBe('text/javascript');
  });

  test('the library imports under Node, with its types', async () => {
    const strict = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--outDir', 'compiled', 'draw.ts'];
    await project.must(process.execPath, [...project.command('typescript', 'tsc'), ...strict]);
    const script = `import { draw } from './compiled/draw.js';
      console.log(JSON.stringify(await draw('public/decoders.json', 'auto')));`;
    expectDrawn(JSON.parse(await project.must(process.execPath, ['--input-type=module', '--eval', script])), 'cpu');
  });
}
