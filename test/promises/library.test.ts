import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { IMAGE_FORMATS } from '../../src/formats/encode.ts';
import * as library from '../../src/index.ts';
import { expectKept, keysIn } from './record.ts';

test('the library keeps its exports, and the keys of what they return', async () => {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  const types = [...readFileSync('src/index.ts', 'utf8').matchAll(/(?:type|type \{) (\w+)/g)].map(([, name]) => name);
  const scene = await library.load({ 'a.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3' });
  const renderer = await library.createRenderer({ device: 'cpu' });
  const image = await renderer.render(scene, { size: [4, 4] });
  renderer.dispose();

  const owners = {
    entries: Object.keys(manifest.exports),
    commands: Object.keys(manifest.bin),
    values: Object.keys(library),
    types,
    Renderer: Object.keys(renderer),
    Image: Object.keys(image),
    'Image.ms': Object.keys(image.ms),
    Exported: Object.keys(await library.exportScene(scene, 'stl')),
    'picture formats': Object.keys(IMAGE_FORMATS),
  };
  expectKept('library', [
    ...Object.entries(owners).flatMap(([owner, names]) => names.map((name) => [owner, name] as const)),
    ...keysIn(library.compare(image, image), 'Comparison'),
  ]);
});
