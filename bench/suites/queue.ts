import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { digestOf } from '../../src/cli/frames/journal.ts';
import { localSource, type Order, type Source } from '../../src/cli/frames/source.ts';
import { filesFor, openScene } from '../../src/cli/open.ts';
import { Packer } from '../../src/cli/queue/parcel.ts';
import { Submitter } from '../../src/cli/queue/submitter.ts';
import type { Vec2 } from '../../src/geometry/vec3.ts';
import { ROOT } from '../../src/node/root.ts';
import { createRenderer } from '../../src/renderer.ts';
import { freePort, startRedis, startWorker } from '../../test/support/farm.ts';
import type { Case, Check, Entrant, Options } from '../suite.ts';

const SCENE = join(ROOT, 'scenes/cornell-box.json');
const FRAMES = 4;

/** The same frames from one worker on this machine, and from a renderer in this process. Neither side encodes them. */
export function queue({ tiny, note }: Options): Case<string>[] {
  if (spawnSync('redis-server', ['--version']).status !== 0) {
    note('redis-server is not on the PATH, so the queue suite is left out.');
    return [];
  }
  const sizes: Record<string, Vec2> = { small: [32, 24], large: tiny ? [64, 48] : [1024, 768] };
  return Object.entries(sizes).map(([name, size]) => ({
    name,
    entrants: [() => queued(size), () => local(size)],
    warmUps: 1,
    check: sameBytes,
  }));
}

const sameBytes = (ours: string, theirs: string): Check => ({
  pass: ours === theirs,
  detail: ours === theirs ? 'the same bytes' : 'the bytes differ',
});

async function queued(size: Vec2): Promise<Entrant<string>> {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const started = [await startRedis(port)];
  const stop = (): void => {
    for (const each of started) each.stop();
  };
  try {
    started.push(await startWorker(url, ['--device', 'cpu']));
    const packer = new Packer(filesFor(SCENE));
    await openScene(SCENE, {}, packer);
    const submitter = await Submitter.open({ queue: url });
    return entrant('twinray', submitter.sourceOf(packer.pack(SCENE)), size, () => {
      submitter.close();
      stop();
    });
  } catch (error) {
    stop();
    throw error;
  }
}

async function local(size: Vec2): Promise<Entrant<string>> {
  const renderer = await createRenderer({ device: 'cpu' });
  return entrant('without the queue', localSource(renderer, await openScene(SCENE)), size, () => renderer.dispose());
}

function entrant(name: string, source: Source, size: Vec2, dispose: () => void): Entrant<string> {
  const order: Order = {
    count: FRAMES,
    plane: 'rgba',
    pieceAt: (turn) => ({
      name: `frame ${turn}`,
      size,
      settings: { method: 'raster', samples: 1, show: 'normal', size, turn },
    }),
  };
  let last: Uint8ClampedArray = new Uint8ClampedArray();
  /** Gives the milliseconds that the renderer says it took. */
  async function run(): Promise<number> {
    let drawing = 0;
    for await (const { rgba, ms } of source.draw(order, () => {})) {
      last = rgba;
      drawing += ms.prepare + ms.frame;
    }
    return drawing;
  }
  return {
    name,
    run,
    dispose,
    output: async () => digestOf(new Uint8Array(last)),
    async profile() {
      const start = performance.now();
      const drawing = await run();
      return {
        'drawing, a frame': drawing / FRAMES,
        'the rest, a frame': (performance.now() - start - drawing) / FRAMES,
      };
    },
  };
}
