import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { decodeImage } from '../../src/formats/decode.ts';
import { ROOT } from '../../src/node/root.ts';
import { inCorpus } from '../models.ts';
import { type Dressing, writeThreeCommand } from '../peers/three-cold/command.ts';
import type { Case, Check, Entrant, Options } from '../suite.ts';

const DUCK_FILE = 'gltf/Duck/glTF-Binary/Duck.glb';
/** Of the pixels that either side covers. */
const MAX_DIFFERING = 0.03;
/** Of 255, in the model's mean colour. */
const MAX_LEVELS = 12;

/** From the start of a process to a PNG file. Twinray runs as it is installed, from dist/lib. */
export function cold(options: Options): Case<Uint8ClampedArray>[] {
  return inCorpus(DUCK_FILE, options).flatMap((duck) => casesOf(duck, options.tiny ? 128 : 512));
}

function casesOf(duck: string, side: number): Case<Uint8ClampedArray>[] {
  const three = (name: string, dressing: Dressing) => () =>
    command(name, async (folder, output) => [await writeThreeCommand(folder, duck, side, dressing), output]);
  const peers = [three('three.js, same light', 'studio'), three('three.js, lamps only', 'lamps')];
  return [
    { name: 'duck', entrants: [() => twinray(duck, side, []), ...peers], check: sameDuck, warmUps: 1 },
    {
      name: 'duck-gpu',
      entrants: [() => twinray(duck, side, ['--device', 'gpu']), peers[0]],
      check: sameDuck,
      warmUps: 1,
    },
  ];
}

function twinray(duck: string, side: number, flags: string[]): Promise<Entrant<Uint8ClampedArray>> {
  execFileSync(process.execPath, ['--import', 'tsx', '.ci/build/library.ts'], { cwd: ROOT });
  const render = [join(ROOT, 'dist/lib/cli/main.js'), 'render', duck, '--size', `${side}x${side}`, ...flags];
  return command('twinray', async (_, output) => [...render, '-o', output]);
}

async function command(
  name: string,
  argumentsFor: (folder: string, output: string) => Promise<string[]>,
): Promise<Entrant<Uint8ClampedArray>> {
  const folder = mkdtempSync(join(tmpdir(), 'twinray-bench-'));
  const output = join(folder, 'duck.png');
  const args = await argumentsFor(folder, output);
  // Finding the benchmark's own adapter changes this process's environment.
  const { VK_ICD_FILENAMES: _, ...env } = process.env;
  return {
    name,
    run: () => promisify(execFile)(process.execPath, args, { env }),
    output: async () => (await decodeImage(readFileSync(output), output)).rgba,
    dispose: () => rmSync(folder, { recursive: true }),
  };
}

/** The duck is yellow and red, and the backdrop is blue. */
function sameDuck(ours: Uint8ClampedArray, theirs: Uint8ClampedArray): Check {
  const gaps = [0, 0, 0];
  let [both, one] = [0, 0];
  for (let at = 0; at < ours.length; at += 4) {
    const [inOurs, inTheirs] = [ours[at] > ours[at + 2], theirs[at] > theirs[at + 2]];
    if (inOurs !== inTheirs) one++;
    if (!inOurs || !inTheirs) continue;
    both++;
    for (let channel = 0; channel < 3; channel++) gaps[channel] += ours[at + channel] - theirs[at + channel];
  }
  const [differing, levels] = [one / (one + both), Math.max(...gaps.map(Math.abs)) / both];
  return {
    pass: differing <= MAX_DIFFERING && levels <= MAX_LEVELS,
    detail: `${(100 * differing).toFixed(1)}% of the shape differs, and its mean colour by ${levels.toFixed(1)} levels`,
  };
}
