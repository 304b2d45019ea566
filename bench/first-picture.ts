// A process that draws one large mesh when its parent says so. Its arguments are the method and the triangles.

import { once } from 'node:events';
import { createRenderer, type RenderOptions } from '../src/renderer.ts';
import { hills } from '../test/support/hills.ts';
import { memoryDuring } from './memory.ts';

export interface FirstPicture {
  readonly triangles: number;
  readonly peakBytes: number;
  readonly rgba: Uint8ClampedArray;
}

const [method, triangles] = [process.argv[2] as RenderOptions['method'], Number(process.argv[3])];
const renderer = await createRenderer({ device: 'gpu' });

async function draw(mesh: ReturnType<typeof hills>): Promise<Uint8ClampedArray> {
  const camera = { position: [0, -2, 2], target: [0, 0, 0], up: [0, 0, 1] } as const;
  return (await renderer.render({ camera, background: 0, objects: [mesh] }, { method, size: [512, 384], samples: 1 }))
    .rgba;
}

// Compiling takes as long for any mesh, and would hide the growth.
let rgba = await draw(hills(1000));
// The whole process counts. Its growth alone is uncertain by some 40 MB, since a mesh reuses what compiling left free.
const { peak: peakBytes } = await memoryDuring(async () => {
  const mesh = hills(triangles);
  process.send?.('ready');
  await once(process, 'message');
  rgba = await draw(mesh);
});
process.send?.({ triangles, peakBytes, rgba } satisfies FirstPicture);
