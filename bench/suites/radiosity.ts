import { fileURLToPath } from 'node:url';
import type { Stats } from '../../src/backend.ts';
import { load } from '../../src/load.ts';
import { createRenderer, type Renderer, type RenderOptions } from '../../src/renderer.ts';
import type { Scene } from '../../src/scene/scene.ts';
import { WARM_UPS } from '../../src/viewer/check/race/measure.ts';
import type { BenchCase, Check, Entrant, Options } from '../suite.ts';

const SCENE = fileURLToPath(new URL('../../scenes/cornell-box.json', import.meta.url));
const RESIDUAL = 0.01;
/** A coarse mesh smears the light, which the error shows, but it must keep the sum. */
const MAX_RELATIVE_MEAN = 0.1;
const SAMPLES = 16;
/** Radiosity follows every bounce, so the paths are long enough to lose nothing. */
const PATHS = { method: 'path', bounces: 24 } as const;
/** A warm-up has only to compile the kernels. */
const WARM_UP: RenderOptions = { size: [16, 16], patches: 16, patchRays: 16 };

/** One timed picture. */
interface Outcome {
  readonly ms: number;
  readonly stats: Stats;
  /** The mean square, over the square of the mean light. */
  readonly error: number;
  readonly mean: number;
}

type Judged = Pick<Outcome, 'error' | 'mean'>;

/** Time to equal error. The path tracer's squared error falls in step with its time, so one picture gives its rate. */
export function radiosity({ tiny }: Options): BenchCase<Outcome>[] {
  const side = tiny ? 24 : 192;
  const picture: RenderOptions = { size: [side, side], samples: SAMPLES };
  let references: Promise<Float32Array[]> | undefined;
  const judge = async (linear: Float32Array): Promise<Judged> => {
    references ??= drawReferences({ ...picture, ...PATHS, samples: 4 * SAMPLES });
    return judged(linear, await references);
  };
  const solvings = [
    ['shooting', tiny ? 200 : 2000],
    ['shooting', tiny ? 400 : 20_000],
    ['gauss-seidel', tiny ? 100 : 2000],
  ] as const;
  return solvings.map(([solver, patches], index) => ({
    name: `${solver}-${patches}`,
    entrants: [
      () => enter('twinray', { ...picture, method: 'radiosity', solver, patches, residual: RESIDUAL }, judge),
      () => enter("twinray's path tracer", { ...picture, ...PATHS }, judge),
    ],
    check,
    variance: ({ error }) => error,
    mostRounds: 1,
    long: !tiny && index > 0,
  }));
}

async function open(): Promise<[Scene, Renderer]> {
  return [{ ...(await load(SCENE)), ambient: 0 }, await createRenderer({ device: 'gpu' })];
}

async function enter(
  name: string,
  options: RenderOptions,
  judge: (linear: Float32Array) => Promise<Judged>,
): Promise<Entrant<Outcome>> {
  const [scene, renderer] = await open();
  let last: Pick<Outcome, 'ms' | 'stats'> & { linear: Float32Array };
  return {
    name,
    // A new seed makes radiosity solve again.
    async run(seed) {
      const start = performance.now();
      const { linear, stats } = await renderer.render(scene, { ...options, ...(seed < WARM_UPS && WARM_UP), seed });
      last = { linear, stats, ms: performance.now() - start };
    },
    output: async () => ({ ms: last.ms, stats: last.stats, ...(await judge(last.linear)) }),
    dispose: () => renderer.dispose(),
  };
}

async function drawReferences(options: RenderOptions): Promise<Float32Array[]> {
  const [scene, renderer] = await open();
  try {
    const images = await Promise.all([60_001, 60_002].map((seed) => renderer.render(scene, { ...options, seed })));
    return images.map(({ linear }) => linear);
  } finally {
    renderer.dispose();
  }
}

/**
 * The references' noise is independent, so it drops out of the product of the differences from the two.
 * The top quarter is left out: the lamp's rim would outweigh all other error.
 */
function judged(linear: Float32Array, [a, b]: readonly Float32Array[]): Judged {
  let [products, own, light, count] = [0, 0, 0, 0];
  for (let at = linear.length / 4; at < linear.length; at++) {
    if (at % 4 === 3) continue;
    products += (linear[at] - a[at]) * (linear[at] - b[at]);
    own += linear[at];
    light += (a[at] + b[at]) / 2;
    count++;
  }
  return { error: products / count / (light / count) ** 2, mean: own / count };
}

function check(solved: Outcome, traced: Outcome): Check {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const [residual, error] = [Number(solved.stats.residual), Math.sqrt(solved.error)];
  const drift = Math.abs(solved.mean / traced.mean - 1);
  const longer = traced.error / solved.error;
  const found = `${solved.stats.patches} patches, residual ${percent(residual)}, mean within ${percent(drift)}, error ${percent(error)}`;
  const needed = `${Math.round(longer * SAMPLES)} samples and ${Math.round(longer * traced.ms)} ms`;
  return {
    pass: residual <= RESIDUAL && drift <= MAX_RELATIVE_MEAN,
    detail: `${found}, for which paths need ${needed}`,
  };
}
