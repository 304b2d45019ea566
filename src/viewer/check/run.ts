import { type Remote, wrap } from 'comlink';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import { figuresOf } from '../compare/exhibit.ts';
import { openSource } from '../opening/load.ts';
import type { AdapterFacts, CheckService } from './check.worker.ts';
import type { Result, Spread } from './race/measure.ts';

export interface CheckListener {
  readonly signal: AbortSignal;
  /** The report so far, and the step that is starting. */
  onStep(report: string, step: string, done: number): void;
}

interface Step {
  readonly title: string;
  run(): Promise<{ pass: boolean; lines: string[] }>;
}

const SCENES: [name: string, settings: RenderSettings][] = [
  ['shading', { method: 'raster', size: [160, 120], samples: 1 }],
  ['textures', { method: 'raster', size: [160, 120], samples: 1 }],
  ['glass-and-mirrors', { method: 'trace', size: [160, 120], samples: 1 }],
  ['cornell-box', { method: 'path', size: [48, 48], samples: 8 }],
  ['cornell-box', { method: 'radiosity', size: [96, 96], samples: 1, patches: 200 }],
];

/** Segments along and around each knot, and timed frames. A software adapter gets less, to end within a minute. */
const RACES = {
  software: [
    [100, 20, 3],
    [700, 50, 3],
  ],
  hardware: [
    [100, 20, 30],
    [700, 50, 30],
    [2500, 200, 15],
  ],
};

/** Gives the whole report. The work is a worker's, so that an abort ends it at once and frees its devices. */
export async function checkGpu(listener: CheckListener): Promise<string> {
  const { signal } = listener;
  const worker = new Worker(new URL('./check.worker.ts', import.meta.url), { type: 'module' });
  try {
    return await new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener('abort', () => reject(signal.reason));
      worker.onerror = () => reject(new Error('the check did not start; is the server still running?'));
      runSteps(wrap<CheckService>(worker), listener).then(resolve, reject);
    });
  } finally {
    worker.terminate();
  }
}

/** A step that throws is a finding too, so the others go on. */
async function runSteps(service: Remote<CheckService>, { signal, onStep }: CheckListener): Promise<string> {
  const adapter = await service.describe();
  const steps = [...paritySteps(service, signal), ...raceSteps(service, adapter)];
  const report = describeAdapter(adapter);
  let passed = 0;
  for (const [i, { title, run }] of steps.entries()) {
    signal.throwIfAborted();
    onStep(report.join('\n'), title, i / steps.length);
    const { pass, lines } = await run().catch((error: Error) => ({ pass: false, lines: [error.message] }));
    report.push(`${pass ? 'PASS' : 'FAIL'}  ${title}`, ...lines.map((line) => `      ${line}`));
    if (pass) passed++;
  }
  return [...report, '', `${passed} of ${steps.length} checks pass.`].join('\n');
}

function paritySteps(service: Remote<CheckService>, signal: AbortSignal): Step[] {
  return SCENES.map(([name, settings]) => ({
    title: `GPU against CPU: ${name}, ${settings.method}, ${settings.size?.join(' x ')}`,
    async run() {
      const { scene } = await openSource({ kind: 'example', path: `scenes/${name}.json` }, { signal });
      const start = performance.now();
      const comparison = await service.compare(scene, settings);
      const figures = Object.entries(figuresOf(comparison)).map((figure) => figure.join(' '));
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      return { pass: comparison.pass, lines: [`${figures.join(', ')}, in ${seconds} s`] };
    },
  }));
}

function raceSteps(service: Remote<CheckService>, { software }: AdapterFacts): Step[] {
  return RACES[software ? 'software' : 'hardware'].map(([along, around, rounds]) => ({
    title: `Raster against the render pipeline: ${(2 * along * around).toLocaleString('en')} triangles`,
    run: async () => describeRace(await service.race(along, around, rounds)),
  }));
}

function describeRace({ name, ms, peers: [peer] }: Result): { pass: boolean; lines: string[] } {
  const time = ({ median }: Spread): string => `${median.toFixed(1)} ms`;
  const { median, min, max } = peer.ratio;
  const ratio = `ratio ${median.toFixed(2)} (${min.toFixed(2)} to ${max.toFixed(2)})`;
  const times = `twinray ${time(ms)}, ${peer.name} ${time(peer.ms)}, ${ratio}`;
  return { pass: peer.check.pass, lines: [times, `${name}: ${peer.check.detail}`] };
}

function describeAdapter({ name, features, limits }: AdapterFacts): string[] {
  return [
    'twinray GPU check',
    `Adapter:  ${name}`,
    `Browser:  ${navigator.userAgent}`,
    `Features: ${features.join(', ') || 'none'}`,
    'Limits:',
    ...Object.entries(limits).map(([limit, value]) => `      ${limit} ${value}`),
    '',
  ];
}
