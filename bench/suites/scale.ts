import { fork } from 'node:child_process';
import { once } from 'node:events';
import { sameColors } from '../../src/viewer/check/race/checks.ts';
import type { FirstPicture } from '../first-picture.ts';
import type { BenchCase, Check, Entrant, Options } from '../suite.ts';

const MAX_GROWTH = 12;
const MAX_BYTES_PER_TRIANGLE = 500;

/** From a mesh's arrays to its first lit picture, against the same with a tenth of the triangles. */
export function scale({ tiny }: Options): BenchCase<FirstPicture>[] {
  const triangles = tiny ? 2_000_000 : 10_000_000;
  return ['raster', 'trace'].map((method) => ({
    name: `${method}-${triangles / 1e6}m`,
    entrants: [() => apart('twinray', method, triangles), () => apart('a tenth of the mesh', method, triangles / 10)],
    check: inProportion,
    warmUps: 0,
    mostRounds: 1,
    long: true,
  }));
}

/** In a process of its own, where no earlier garbage or buffer counts. */
async function apart(name: string, method: string, triangles: number): Promise<Entrant<FirstPicture>> {
  const script = new URL('../first-picture.ts', import.meta.url);
  const child = fork(script, [method, String(triangles)], { serialization: 'advanced' });
  const ended = once(child, 'exit').then(([status, signal]) => new Error(`${name} ended with ${signal ?? status}`));
  const answer = async (): Promise<FirstPicture> => {
    const heard = await Promise.race([once(child, 'message'), ended]);
    if (heard instanceof Error) throw heard;
    return heard[0];
  };
  let picture = await answer();
  return {
    name,
    async run() {
      child.send('draw');
      picture = await answer();
    },
    output: async () => picture,
    dispose: () => child.kill(),
  };
}

function inProportion(large: FirstPicture, small: FirstPicture): Check {
  const alike = sameColors(new Uint8Array(large.rgba), new Uint8Array(small.rgba));
  const growth = large.peakBytes / small.peakBytes;
  const each = Math.round(large.peakBytes / large.triangles);
  const [more, less] = [large, small].map(({ peakBytes }) => Math.round(peakBytes / 1e6));
  return {
    pass: alike.pass && growth <= MAX_GROWTH && each < MAX_BYTES_PER_TRIANGLE,
    detail: `peak memory ${more} MB, or ${each} bytes a triangle, against ${less} MB; ${alike.detail}`,
  };
}
