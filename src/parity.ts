import type { Backend, Control } from './backend.ts';
import { drawGuides, withChosenPalette } from './finish.ts';
import { type Comparison, compare, DEFAULT_RULE, type Rule } from './image/compare.ts';
import type { Image } from './image/image.ts';
import { denoises } from './prepare/denoise.ts';
import { displayedWith, FULL_COLOR } from './prepare/display.ts';
import { hasBranches, polishOf } from './prepare/materials.ts';
import { needsSolving } from './prepare/plan.ts';
import type { Frame, PreparedMesh } from './prepare/prepared.ts';
import type { Solver } from './radiosity/solver.ts';

/** The verdict, with the pictures and the rule that gave it, as `differenceImage` takes them. */
export interface Parity {
  readonly comparison: Comparison;
  readonly gpu: Image;
  readonly cpu: Image;
  readonly rule: Rule;
}

/** A curved mirror magnifies rounding errors. */
const CURVED_BOUNCE_RULE: Rule = { ...DEFAULT_RULE, share: 0.01 };
/** A ray that lands on another patch changes every later step a little. */
const RADIOSITY_RULE: Rule = { ...DEFAULT_RULE, levels: 2, share: 0.01 };

/** Denoising and dithering magnify any difference, so the picture is judged without them, and then each on one film. */
export async function compareDevices(gpu: Backend, cpu: Backend, given: Frame, control: Control = {}): Promise<Parity> {
  const solvers = needsSolving(given) ? await solveOnBoth(gpu, cpu, given, control) : undefined;
  const [onGpu, onCpu] = solvers?.map((solver) => solver.light(given)) ?? [given, given];
  const draw = async (backend: Backend, lit: Frame, start: number): Promise<Image> => {
    const onProgress = control.onProgress && ((done: number) => control.onProgress?.(start + done / 2));
    return (await backend.render(displayedWith(lit, FULL_COLOR), { ...control, onProgress })).image;
  };
  const [frame, plain] = [onCpu, displayedWith(onCpu, FULL_COLOR)];
  const picture = judge(await draw(gpu, onGpu, 0), await draw(cpu, onCpu, 0.5), ruleFor(given));
  if (!picture.comparison.pass) return picture;

  const film = picture.cpu;
  const steps: ((backend: Backend) => Promise<Image>)[] = [];
  if (denoises(frame)) {
    const guides = await drawGuides(cpu, frame, { signal: control.signal });
    steps.push(async (backend) => {
      const clean = await backend.denoise(film, guides, control.signal);
      return { ...clean, rgba: await backend.display(clean, plain) };
    });
  }
  const { dither, bits, palette } = frame.settings;
  if (dither !== 'none' || bits !== 8 || palette !== 'none') {
    const reduced = withChosenPalette(frame, film.rgba);
    steps.push(async (backend) => ({ ...film, rgba: await backend.display(film, reduced) }));
  }
  for (const step of steps) {
    const apart = judge(await step(gpu), await step(cpu), DEFAULT_RULE);
    if (!apart.comparison.pass) return apart;
  }
  return picture;
}

/** Rounding could refine the patches differently, so the twin solves on the GPU's. */
export async function solveOnBoth(gpu: Backend, cpu: Backend, frame: Frame, { signal }: Control): Promise<Solver[]> {
  const { Solver } = await import('./radiosity/solver.ts');
  const first = new Solver(gpu, frame);
  await first.advance({ signal });
  const second = new Solver(cpu, frame, first.mesh);
  await second.advance({ signal });
  return [first, second];
}

function judge(gpu: Image, cpu: Image, rule: Rule): Parity {
  return { comparison: compare(gpu, cpu, rule), gpu, cpu, rule };
}

export function ruleFor({ settings, instances, materials, meshes }: Frame): Rule {
  if (settings.method === 'radiosity') return RADIOSITY_RULE;
  if (settings.method === 'path' && settings.show === 'color') return { ...DEFAULT_RULE, statistical: true };
  if (settings.method !== 'trace' || settings.bounces === 0) return DEFAULT_RULE;
  const bouncing = materials.map((material) => hasBranches(material, polishOf(settings)));
  const used = new Set(instances.filter(({ material }) => bouncing[material]).map(({ mesh }) => meshes[mesh]));
  return [...used].some(isCurved) ? CURVED_BOUNCE_RULE : DEFAULT_RULE;
}

function isCurved({ indices, normals }: PreparedMesh): boolean {
  return indices.some((vertex, i) => normals[vertex] !== normals[indices[i - (i % 3)]]);
}
