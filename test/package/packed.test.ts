import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sceneJsonSchema } from '../../.ci/build/scene-schema.ts';
import { pictureOf } from '../browser/viewer-page.ts';
import { testInBrowser } from './pages.ts';
import { Project } from './project.ts';
import { testInstalled } from './usable.ts';

const project = await Project.create();
afterAll(() => project.remove());

beforeAll(async () => {
  await project.npm(['pack', '--pack-destination', project.folder], process.cwd());
  const tarball = readdirSync(project.folder).find((name) => name.endsWith('.tgz'));
  // TypeScript 5 knows nothing of WebGPU, and the types must not need it to.
  await project.npm(['install', `./${tarball}`, 'vite@8', 'typescript@5']);
});

testInstalled(project);

test('the package holds its licence and the schema, and no sources', () => {
  const files = readdirSync(project.at('node_modules', 'twinray')).filter((name) => name !== 'node_modules');
  expect(files.sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json', 'shaders']);
  expect(createRequire(project.at('package.json'))('twinray/scene.schema.json')).toEqual(sceneJsonSchema());
});

describe('in a browser', () => {
  const { newPage, serve } = testInBrowser(project, ['preview', 'dev']);

  test('a page that rasterises an OBJ downloads only that, at the size that the manual states', async () => {
    const page = await newPage();
    const asked = new Set<string>();
    page.context().on('request', (request) => asked.add(new URL(request.url()).pathname.slice(1)));
    await page.goto(`${await serve('preview')}obj.html`);
    await page.waitForFunction('document.title === "drawn"');
    const picture = pictureOf(await page.locator('canvas').screenshot());
    expect(picture.at(0.5, 0.5)).not.toEqual(picture.at(0.05, 0.5));

    const scripts = [...asked].filter((path) => path.endsWith('.js'));
    expect([...asked].filter((path) => !scripts.includes(path))).toEqual(['obj.html', 'triangle.obj']);
    const modulesOf = JSON.parse(readFileSync(project.at('dist', 'modules.json'), 'utf8'));
    const modules = scripts.flatMap((path) => modulesOf[path]);
    expect(modules).toContain('twinray/dist/lib/formats/obj/obj.js');
    const unwanted = /gltf|draco|meshopt|manifold|jsquash|codemirror|lil-gui|viewer|mediabunny|gifenc|movies/;
    expect(modules.filter((name) => unwanted.test(name))).toEqual([]);

    const code = scripts.map((path) => readFileSync(project.at('dist', path)));
    const sizes = [code, code.map((bytes) => gzipSync(bytes))].map((files) => Buffer.concat(files).length / 1000);
    const [, ...stated] = /(\d+) kB of\s+script, or (\d+) kB gzipped/.exec(readFileSync('docs/library.md', 'utf8'));
    for (const [i, size] of sizes.entries())
      expect(Math.abs(size / Number(stated[i]) - 1), `${size} kB against ${stated[i]}`).toBeLessThan(0.1);
  });
});
