// Paints the pictures of scenes/textures*.json: `node --import tsx docs/tools/texture-pictures.ts`.

import { mkdirSync, writeFileSync } from 'node:fs';
import { writePng } from '../../src/formats/pictures/png-writer.ts';
import { clamp, mix, type Vec3 } from '../../src/geometry/vec3.ts';

const FOLDER = 'scenes/pictures';

/** `colorAt` takes UVs, and gives sRGB bytes. */
async function paint(
  name: string,
  width: number,
  height: number,
  colorAt: (u: number, v: number) => Vec3,
): Promise<void> {
  const rgba = new Uint8ClampedArray(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    rgba.set([...colorAt(((i % width) + 0.5) / width, (Math.floor(i / width) + 0.5) / height), 255], 4 * i);
  }
  writeFileSync(`${FOLDER}/${name}.png`, await writePng({ width, height, rgba, linear: new Float32Array() }));
}

/** An arrow in a ring, which shows which way is up. */
function badge(u: number, v: number): Vec3 {
  const [x, y] = [Math.abs(u - 0.5), 0.5 - v];
  const inside = (distance: number): number => clamp(0.5 - 96 * distance, 0, 1);
  const ring = inside(Math.abs(Math.hypot(x, y) - 0.4) - 0.04);
  const head = inside(Math.max((x + y - 0.27) * Math.SQRT1_2, 0.04 - y));
  const shaft = inside(Math.max(x - 0.075, Math.abs(y + 0.07) - 0.17));
  return mix(mix([250, 240, 215], [25, 70, 150], ring), [40, 40, 45], Math.max(head, shaft));
}

function horizon(u: number, v: number): Vec3 {
  const ridge = 0.47 + 0.02 * Math.sin(10 * Math.PI * u) + 0.01 * Math.sin(26 * Math.PI * u);
  const sky = mix([40, 100, 215], [255, 225, 180], (2 * v) ** 3);
  return mix(sky, mix([70, 50, 45], [225, 165, 95], 2 * v - 1), clamp(128 * (v - ridge), 0, 1));
}

mkdirSync(FOLDER, { recursive: true });
await paint('badge', 128, 128, badge);
await paint('horizon', 256, 128, horizon);
await paint('checks', 64, 64, (u, v) => ((Math.floor(8 * u) + Math.floor(8 * v)) % 2 ? [20, 20, 20] : [245, 245, 245]));
