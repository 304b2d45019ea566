import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type MovieFormat, type MovieShape, openMovie } from '../../src/formats/movies/movie.ts';

export const slide = (keys: object = {}) =>
  JSON.stringify({
    camera: { position: [0, 0, 4], target: [0, 0, 0] },
    background: '#204080',
    objects: [{ name: 'box', shape: 'box', material: { model: 'unlit', color: '#e06020' } }],
    animation: [{ target: 'box.translate', keys: [-1, 1].map((x, time) => ({ time, value: [x, 0, 0] })) }],
    render: { size: [16, 12] },
    ...keys,
  });

export const NODE_ARGS = ['--import', 'tsx', 'src/cli/main.ts'];

/** Starts a sequence too long to finish in a process of its own, and kills it as soon as a file exists. */
export async function killAt(file: string, ...args: string[]) {
  const child = spawn(process.execPath, [...NODE_ARGS, ...args, '--frames', '0-99999'], { stdio: 'ignore' });
  const ended = once(child, 'close');
  while (!existsSync(file) && child.exitCode === null) await sleep(2);
  child.kill('SIGKILL');
  await ended;
}

export async function movieOf(format: MovieFormat, shape: Omit<MovieShape, 'count'>, frames: Uint8ClampedArray[]) {
  const parts: Uint8Array[] = [];
  const movie = await openMovie(format, { ...shape, count: frames.length }, async (bytes) => void parts.push(bytes));
  for (const rgba of frames) await movie.add({ ...shape, rgba });
  await movie.close();
  return Buffer.concat(parts);
}
