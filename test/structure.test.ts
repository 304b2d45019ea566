import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** A part may import its own and lower ranks. Files at the top of src/ are parts of their own. */
const RANKS = [
  ['errors.ts', 'progress.ts', 'platform.ts', 'scene', 'geometry', 'formula', 'image'],
  ['prepare', 'backend.ts'],
  ['gpu', 'cpu', 'formats', 'node', 'web'],
  [
    'index.ts',
    'renderer.ts',
    'load.ts',
    'load',
    'info.ts',
    'export.ts',
    'parity.ts',
    'probe',
    'sequence.ts',
    'radiosity',
    'finish.ts',
    'trees.ts',
    'still.ts',
  ],
  ['cli', 'viewer'],
];

const partOf = (path: string) => path.split('/')[0];
const rankOf = (path: string) => RANKS.findIndex((parts) => parts.includes(partOf(path)));

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path: path.replaceAll('\\', '/'), text: readFileSync(`src/${path}`, 'utf8') }));

const imports = sources.flatMap(({ path, text }) =>
  [...text.matchAll(/(?:from |import\()'([^']+)'/g)].map(([, name]) => ({
    from: path,
    to: name.startsWith('.') ? posix.join(posix.dirname(path), name) : name,
    local: name.startsWith('.'),
  })),
);

test('imports point one way', () => {
  expect(sources.filter(({ path }) => rankOf(path) < 0).map(({ path }) => path)).toEqual([]);
  expect(imports.filter(({ from, to, local }) => local && rankOf(to) > rankOf(from))).toEqual([]);
});

test('the twins never import each other', () => {
  expect(imports.filter(({ from, to }) => [partOf(from), partOf(to)].sort().join() === 'cpu,gpu')).toEqual([]);
});

test("only the command line and node/ touch Node's API", () => {
  expect(imports.filter(({ from, to }) => to.startsWith('node:') && !['cli', 'node'].includes(partOf(from)))).toEqual(
    [],
  );
});

test('the only render pipeline is the peer that the rasteriser is timed against', () => {
  const peer = 'viewer/check/race/pipeline.ts';
  expect(sources.filter(({ text }) => text.includes('createRenderPipeline')).map(({ path }) => path)).toEqual([peer]);
  expect(imports.filter(({ to }) => to === peer).map(({ from }) => from)).toEqual(['viewer/check/race/race.ts']);
});

/** The shaders that have no twin of their name, and why. */
const TWINLESS = {
  'lay out memory or dispatches':
    'common/{grid,lists,material,size_dispatches} formula/parameters raster/{batch,records,tiles} trace/{paths,rows,stack}',
  'only find faster what raster/raster.ts and raster/visibility.ts find':
    'raster/{atomics,bin,claim,cull,cut,scatter,setup,small,stamp,sweep,tile}',
  'only read faster what common/texture.ts reads': 'common/taps',
  'only fill in faster what display/display.ts does': 'display/backdrop',
  'shade and sort for raster/blend.ts': 'raster/{glaze,link,order}',
  'copy a count to each pixel, as tiles/load.ts does': 'tiles/paint',
  'have their twin where the host needs it too': 'common/{samples,srgb} formula/{functions,intervals}',
};

test('each stage has a twin of its name', () => {
  const expand = (pattern: string) =>
    pattern
      .split('/')[1]
      .match(/\w+/g)
      .map((file) => `${partOf(pattern)}/${file}`);
  const excused = Object.values(TWINLESS).flatMap((patterns) => patterns.split(' ').flatMap(expand));
  const twinless = readdirSync('shaders', { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.wgsl'))
    .map((path) => path.replaceAll('\\', '/').replace('.wgsl', ''))
    .filter((name) => !sources.some(({ path }) => path === `cpu/${name}.ts`));
  expect(twinless.sort()).toEqual(excused.sort());
});
