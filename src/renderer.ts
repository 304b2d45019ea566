import { platform } from '#platform';
import type { Backend, Canvas, Control, Drawn } from './backend.ts';
import { DeviceError, InputError } from './errors.ts';
import { isFinishedOnHost, renderFinished } from './finish.ts';
import type { Image } from './image/image.ts';
import { loadSolids } from './prepare/csg.ts';
import { needsSolving } from './prepare/plan.ts';
import { Preparer } from './prepare/prepare.ts';
import type { Frame } from './prepare/prepared.ts';
import { Stages } from './progress.ts';
import type { Solver } from './radiosity/solver.ts';
import type { Scene } from './scene/scene.ts';
import type { RenderSettings } from './scene/schema/settings.ts';
import type { TreeBuilder } from './trees.ts';

export interface RendererOptions {
  /** `gpu` is WebGPU, hardware or software; `cpu` is the twin; `auto` takes a hardware adapter, else the twin. */
  device?: 'auto' | 'gpu' | 'cpu';
}

/** Settings given here win over the scene's `render`. */
export interface RenderOptions extends RenderSettings, Control {}

export interface Renderer {
  readonly device: 'gpu' | 'cpu';
  readonly adapter: string;
  /** Draws a picture and reads it back. An attached canvas shows it too. */
  render(scene: Scene, options?: RenderOptions): Promise<Image & Drawn>;
  /** Chooses the canvas for `draw`, or none. */
  attach(canvas: Canvas | null): Renderer;
  /** Draws on the attached canvas, with no read-back. Radiosity shows the light so far, and goes on at the next call. */
  draw(scene: Scene, options?: RenderOptions): Promise<Drawn>;
  dispose(): void;
}

export async function createRenderer({ device = 'auto' }: RendererOptions = {}): Promise<Renderer> {
  return rendererOn(await createBackend(device));
}

export async function createBackend(device: NonNullable<RendererOptions['device']>): Promise<Backend> {
  if (!['auto', 'gpu', 'cpu'].includes(device)) throw new InputError('must be auto, gpu or cpu', { at: 'device' });
  const adapter = device === 'cpu' ? null : await platform.findAdapter(device === 'gpu');
  if (adapter) {
    const [{ GpuBackend }, shaders] = await Promise.all([import('./gpu/backend.ts'), platform.loadShaders()]);
    return GpuBackend.create(adapter, shaders);
  }
  if (device === 'gpu') throw new DeviceError(`no WebGPU adapter was found. ${platform.adapterAdvice}`);
  const { CpuBackend } = await import('./cpu/backend.ts');
  return new CpuBackend(platform.workers);
}

/** How long `draw` solves radiosity before it shows what there is, in milliseconds. */
const DRAW_PATIENCE = 100;
/** The shares of a picture's progress that go to building large trees, and to solving radiosity. */
const BUILDING_SHARE = 0.3;
const SOLVING_SHARE = 0.9;

export type FrameWork<Result> = (backend: Backend, frame: Frame, control: Control) => Promise<Result>;
type TakeTurn = <Result extends Drawn>(
  scene: Scene,
  options: RenderOptions,
  work: FrameWork<Result>,
) => Promise<Result>;
const turns = new WeakMap<Renderer, TakeTurn>();

/** Gives work the renderer's backend, in its turn, and the frame that `render` would draw. It is not public. */
export function withFrame<Result extends Drawn>(
  renderer: Renderer,
  scene: Scene,
  options: RenderOptions,
  work: FrameWork<Result>,
): Promise<Result> {
  const takeTurn = turns.get(renderer);
  if (!takeTurn) throw new TypeError('the renderer was not made by createRenderer');
  return takeTurn(scene, options, work);
}

export function rendererOn(backend: Backend): Renderer {
  const preparer = new Preparer();
  let canvas: Canvas | undefined;
  let solver: Solver | undefined;
  let trees: TreeBuilder | undefined;
  let disposed = false;
  let lastJob: Promise<unknown> = Promise.resolve();

  async function buildTrees(frame: Frame, signal: AbortSignal | undefined, progress: Stages): Promise<void> {
    const { TreeBuilder, worthThreads } = await import('./trees.ts');
    const meshes = worthThreads(frame);
    if (meshes.length === 0 || disposed) return;
    trees ??= new TreeBuilder(platform.workers);
    await trees.build(meshes, { signal, onProgress: progress.next(BUILDING_SHARE) });
    signal?.throwIfAborted();
  }

  /** The solution is kept for as long as it serves, so a new view costs only its picture. */
  async function solve(frame: Frame, control: Control, patience: number): Promise<Solver> {
    const current = solver?.serves(frame) ? solver : new (await import('./radiosity/solver.ts')).Solver(backend, frame);
    solver = current;
    await current.advance(control, patience).catch((error: unknown) => {
      if (!control.signal?.aborted) solver = undefined;
      throw error;
    });
    return current;
  }

  /** Calls share the backend's buffers, so they take turns. */
  function enqueue<Result extends Drawn>(
    scene: Scene,
    { signal, onProgress, stats, ...settings }: RenderOptions,
    patience: number,
    draw: (frame: Frame, control: Control) => Promise<Result>,
  ): Promise<Result> {
    const job = lastJob.then(async () => {
      await loadSolids(scene);
      if (disposed) throw new DeviceError('the renderer was disposed');
      signal?.throwIfAborted();
      const start = performance.now();
      const frame = preparer.prepare(scene, settings);
      const progress = new Stages(onProgress);
      if (frame.settings.method !== 'raster') await buildTrees(frame, signal, progress);
      const solving = needsSolving(frame) && { signal, onProgress: progress.next(SOLVING_SHARE) };
      const solved = solving ? await solve(frame, solving, patience) : undefined;
      const lit = solved?.light(frame) ?? frame;
      const preparing = performance.now() - start;
      const result = await draw(lit, { signal, onProgress: progress.next(1), stats });
      const ms = { ...result.ms, prepare: result.ms.prepare + preparing };
      return { ...result, ...solved?.report, ms, stats: { ...result.stats, ...solved?.report.stats } };
    });
    lastJob = job.catch(() => {});
    return job;
  }

  const renderer: Renderer = {
    device: backend.device,
    adapter: backend.adapter,
    async render(scene, options = {}) {
      const target = canvas;
      const { image, ...drawn } = await enqueue(scene, options, Infinity, (frame, control) =>
        isFinishedOnHost(frame)
          ? renderFinished(backend, frame, scene.assets, control, target)
          : backend.render(frame, control, target),
      );
      return { ...image, ...drawn };
    },
    attach(target) {
      canvas = target ?? undefined;
      return renderer;
    },
    async draw(scene, options = {}) {
      const target = canvas;
      if (!target) throw new InputError('attach a canvas before calling draw');
      return enqueue(scene, options, DRAW_PATIENCE, async (frame, control) => {
        if (!isFinishedOnHost(frame)) return backend.present(frame, control, target);
        const { ms, stats } = await renderFinished(backend, frame, scene.assets, control, target);
        return { ms, stats };
      });
    },
    dispose() {
      disposed = true;
      trees?.dispose();
      backend.dispose();
    },
  };
  turns.set(renderer, (scene, options, work) =>
    enqueue(scene, options, Infinity, (frame, control) => work(backend, frame, control)),
  );
  return renderer;
}
