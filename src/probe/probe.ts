// Why one pixel has its colour, and whether the GPU and the twin agree on each step.

import type { Backend, Control } from '../backend.ts';
import { InputError } from '../errors.ts';
import type { Vec2 } from '../geometry/vec3.ts';
import { solveOnBoth } from '../parity.ts';
import { loadSolids } from '../prepare/csg.ts';
import { FULL_COLOR } from '../prepare/display.ts';
import { needsSolving } from '../prepare/plan.ts';
import { Preparer } from '../prepare/prepare.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { RayNote } from '../prepare/probe.ts';
import type { Solver } from '../radiosity/solver.ts';
import type { Scene } from '../scene/scene.ts';
import type { RenderSettings } from '../scene/schema/settings.ts';
import { type Names, namesOf } from './names.ts';
import { type Row, rowsOf } from './rows.ts';

export interface ProbedRay extends Pick<RayNote, 'kind' | 'level' | 'from' | 'to'> {
  /** The object that it ends on. */
  readonly hit: string | null;
  /** What a shadow ray aims at. */
  readonly light?: string;
}

export interface Probed {
  readonly pixel: Vec2;
  readonly size: Vec2;
  readonly method: Frame['settings']['method'];
  readonly adapters: { readonly gpu?: string; readonly cpu: string };
  readonly rows: readonly Row[];
  /** The label of the first row that differs. */
  readonly firstDifference: string | null;
  /** The twin's, depth first. The rasteriser has none. */
  readonly rays: readonly ProbedRay[];
}

export interface Devices {
  readonly gpu?: Backend;
  readonly cpu: Backend;
}

/** The probe explains the colour, whatever view is shown, and no clock may decide how many samples it has. */
const PROBED = { ...FULL_COLOR, show: 'color', timeLimit: 0 } as const;

/** Keeps what it has prepared and solved, so a second pixel of a scene is quick. One call at a time. */
export class Prober {
  private readonly preparer = new Preparer();
  /** The GPU's, if there is one, and the twin's. */
  private solvers: Solver[] = [];

  /** The devices are asked for once the input is known to be good. */
  constructor(private readonly devices: () => Promise<Devices>) {}

  async probe(scene: Scene, pixel: Vec2, settings: RenderSettings = {}, control: Control = {}): Promise<Probed> {
    await loadSolids(scene);
    const frame = this.preparer.prepare(scene, { ...settings, ...PROBED });
    const { owners } = this.preparer;
    const { size, method } = frame.settings;
    checkPixel(pixel, size);

    const { gpu, cpu } = await this.devices();
    const lit = needsSolving(frame) ? await this.solve(frame, { gpu, cpu }, control) : [frame];
    const twinFrame = lit[lit.length - 1];
    const onGpu = await gpu?.probe(lit[0], pixel, control);
    const onCpu = await cpu.probe(twinFrame, pixel, control);
    const names = namesOf(scene, twinFrame, owners);
    const rows = rowsOf(twinFrame, names, onCpu, onGpu);
    return {
      pixel,
      size,
      method,
      adapters: { gpu: gpu?.adapter, cpu: cpu.adapter },
      rows,
      firstDifference: rows.find(({ differs }) => differs)?.label ?? null,
      rays: onCpu.rays.map((ray) => namedRay(ray, names)),
    };
  }

  private async solve(frame: Frame, { gpu, cpu }: Devices, control: Control): Promise<Frame[]> {
    if (!this.solvers[0]?.serves(frame))
      this.solvers = gpu ? await solveOnBoth(gpu, cpu, frame, control) : [await solveOn(cpu, frame, control)];
    return this.solvers.map((solver) => solver.light(frame));
  }
}

async function solveOn(backend: Backend, frame: Frame, control: Control): Promise<Solver> {
  const solver = new (await import('../radiosity/solver.ts')).Solver(backend, frame);
  await solver.advance(control);
  return solver;
}

function checkPixel(pixel: Vec2, [width, height]: Vec2): void {
  const [x, y] = pixel;
  if (pixel.every(Number.isInteger) && x >= 0 && x < width && y >= 0 && y < height) return;
  throw new InputError(
    `pixel (${x}, ${y}) is outside the ${width} x ${height} picture; ` +
      `X is a whole number from 0 to ${width - 1}, and Y from 0 to ${height - 1}`,
  );
}

function namedRay({ kind, level, from, to, instance, light }: RayNote, names: Names): ProbedRay {
  const ray = { kind, level, from, to, hit: instance === undefined ? null : names.object(instance) };
  return kind === 'shadow' ? { ...ray, light: light === undefined ? 'a lamp or the sky' : names.light(light) } : ray;
}
