// `npm run pictures [NAME...]`: draws the manual's side-by-side pictures, and the viewer's.

import { writeFileSync } from 'node:fs';
import { createRenderer, encode, type Image, load, type Scene } from '../../src/index.ts';
import { SHEETS, type Sheet } from './sheets.ts';
import { photographViewer } from './viewer-picture.ts';

const GAP = 4;

const renderer = await createRenderer({ device: 'gpu' });
const wanted = process.argv.slice(2);
for (const [name, sheet] of Object.entries(SHEETS)) await write(name, async () => encode(await draw(sheet), 'png'));
renderer.dispose();
await write('viewer', photographViewer);

async function write(name: string, make: () => Promise<Uint8Array>): Promise<void> {
  if (wanted.length > 0 && !wanted.includes(name)) return;
  writeFileSync(`docs/pictures/${name}.png`, await make());
  console.log(`Wrote docs/pictures/${name}.png`);
}

async function open(scene: Scene | string): Promise<Scene> {
  return typeof scene === 'string' ? load(`scenes/${scene}.json`) : scene;
}

async function draw({ scene = {}, size, columns, zoom = 1, panels }: Sheet): Promise<Image> {
  const base = await open(scene);
  const [across, down] = size.map((side) => side * zoom + GAP);
  const [width, height] = [columns * across - GAP, Math.ceil(panels.length / columns) * down - GAP];
  const pixels = new Uint32Array(width * height);
  for (const [index, changes] of panels.entries()) {
    const { camera, render, ...keys } = await open(changes);
    const panel = { ...base, ...keys, camera: { ...base.camera, ...camera } };
    const drawn = new Uint32Array((await renderer.render(panel, { ...render, size })).rgba.buffer);
    const corner = Math.floor(index / columns) * down * width + (index % columns) * across;
    for (let y = 0; y < down - GAP; y++) {
      for (let x = 0; x < across - GAP; x++) {
        pixels[corner + y * width + x] = drawn[Math.floor(y / zoom) * size[0] + Math.floor(x / zoom)];
      }
    }
  }
  return { width, height, rgba: new Uint8ClampedArray(pixels.buffer), linear: new Float32Array() };
}
