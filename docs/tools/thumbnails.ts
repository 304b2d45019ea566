// `npm run thumbnails [NAME...]`: draws the viewer's gallery.

import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createRenderer, encode, load } from '../../src/index.ts';

const WIDTH = 280;
const FOLDER = 'scenes/thumbnails';

const renderer = await createRenderer();
const wanted = process.argv.slice(2);
mkdirSync(FOLDER, { recursive: true });
for (const path of readdirSync('scenes', { recursive: true, encoding: 'utf8' })) {
  const name = basename(path, '.json');
  if (!path.endsWith('.json') || (wanted.length > 0 && !wanted.includes(name))) continue;
  const scene = await load(join('scenes', path));
  const { size: [width, height] = [4, 3], method } = scene.render ?? {};
  const size = [WIDTH, Math.round((WIDTH * height) / width)] as const;
  const quality = method === 'path' ? { samples: 48, denoise: true } : {};
  const image = await renderer.render(scene, { ...quality, size, pixelScale: 1 });
  writeFileSync(`${FOLDER}/${name}.webp`, await encode(image, 'webp'));
  console.log(`Wrote ${FOLDER}/${name}.webp`);
}
renderer.dispose();
