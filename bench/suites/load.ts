import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Mesh } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { load as loadScene } from '../../src/load.ts';
import type { BenchCase, Check, Entrant, Options } from '../suite.ts';

interface Loaded {
  readonly triangles: number;
  readonly peakBytes?: number;
}

/** From the bytes of an OBJ file with normals and UVs to arrays that are ready to use. */
export function load({ tiny }: Options): BenchCase<Loaded>[] {
  const [rows, name] = tiny ? [2, 'obj-4k'] : [500, 'obj-1m'];
  return [
    { name, entrants: [() => twinray('twinray', rows), () => three(rows)], check: sameCount },
    {
      name: `${name}-times-10`,
      entrants: [() => twinray('twinray', 10 * rows, true), () => twinray('a tenth of the file', rows, true)],
      check: inProportion,
      long: !tiny,
    },
  ];
}

const sameCount = (ours: Loaded, theirs: Loaded): Check => ({
  pass: ours.triangles === theirs.triangles,
  detail: `${ours.triangles} and ${theirs.triangles} triangles`,
});

function inProportion(large: Loaded, small: Loaded): Check {
  const [more, less] = [large, small].map(({ peakBytes = 0 }) => Math.round(peakBytes / 1e6));
  return { pass: large.triangles === 10 * small.triangles, detail: `peak memory ${more} MB and ${less} MB` };
}

async function twinray(name: string, rows: number, measuresMemory = false): Promise<Entrant<Loaded>> {
  const bytes = terrain(rows);
  const peakBytes = measuresMemory ? peakBytesOf(bytes) : undefined;
  let triangles = 0;
  return {
    name,
    async run() {
      const { assets } = await loadScene({ 'terrain.obj': bytes });
      triangles = (assets?.models['terrain.obj'].parts[0].mesh.indices.length ?? 0) / 3;
    },
    output: async () => ({ triangles, peakBytes }),
  };
}

async function three(rows: number): Promise<Entrant<Loaded>> {
  const bytes = terrain(rows);
  let triangles = 0;
  return {
    name: 'three.js OBJLoader',
    async run() {
      const [mesh] = new OBJLoader().parse(new TextDecoder().decode(bytes)).children as Mesh[];
      triangles = mesh.geometry.attributes.position.count / 3;
    },
    output: async () => ({ triangles }),
  };
}

/** In a process of its own, where no earlier garbage counts. */
function peakBytesOf(bytes: Uint8Array): number {
  const folder = mkdtempSync(join(tmpdir(), 'twinray-bench-'));
  try {
    const file = join(folder, 'terrain.obj');
    writeFileSync(file, bytes);
    const script = fileURLToPath(new URL('../peak-memory.ts', import.meta.url));
    return Number(execFileSync(process.execPath, ['--import', 'tsx', script, file], { encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const COLUMNS = 1000;

/** A wavy grid with 2,000 triangles in each row. */
function terrain(rows: number): Uint8Array {
  const chunks: Buffer[] = [];
  const fixed = (...values: number[]): string => values.map((value) => value.toFixed(6)).join(' ');
  for (let row = 0; row <= rows; row++) {
    let text = '';
    for (let column = 0; column <= COLUMNS; column++) {
      const [x, z] = [column / COLUMNS, row / rows];
      text += `v ${fixed(x, Math.sin(20 * x) / 20, z)}\nvt ${fixed(x, z)}\nvn ${fixed(-Math.cos(20 * x), 1, 0)}\n`;
      if (row === 0 || column === 0) continue;
      const last = row * (COLUMNS + 1) + column + 1;
      const [a, b, c, d] = [last, last - COLUMNS - 1, last - COLUMNS - 2, last - 1].map((i) => `${i}/${i}/${i}`);
      text += `f ${a} ${b} ${c}\nf ${a} ${c} ${d}\n`;
    }
    chunks.push(Buffer.from(text));
  }
  return Buffer.concat(chunks);
}
