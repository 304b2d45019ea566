import type { Stats } from '../src/backend.ts';
import { createRenderer, type RenderOptions } from '../src/renderer.ts';
import type { Scene } from '../src/scene/scene.ts';
import { TextureCanvas } from './canvas.ts';
import { countWork } from './counts.ts';
import { arraysOf } from './models.ts';
import { BOUNCES, type Pictures, type Sitting } from './noise.ts';
import { eyeAt, FOV, LIGHT, type Stage, staged, type View } from './stage.ts';
import type { Entrant } from './suite.ts';

interface Drawing extends Entrant<Uint8Array> {
  /** The last frame again, as RGBA floats. */
  linear(): Promise<Float32Array>;
}

export function twinrayRaster(stage: Stage): Promise<Entrant<Uint8Array>> {
  return draw(stage, sceneOf(stage, false), { method: 'raster' });
}

export function twinrayHelmet(view: View, { objects, assets }: Scene): Promise<Entrant<Uint8Array>> {
  return draw(view, { objects, assets, lights: [{ type: 'directional', ...LIGHT }] }, { method: 'raster' });
}

export async function twinrayRays(stage: Stage): Promise<Entrant<Float32Array>> {
  const drawing = await draw(stage, sceneOf(stage, true), { method: 'trace', show: 'depth' });
  return { ...drawing, output: async () => (await drawing.linear()).filter((_, i) => i % 4 === 0) };
}

export async function twinrayPath({ side, samples }: Sitting, scene: Scene): Promise<Entrant<Pictures>> {
  const renderer = await createRenderer({ device: 'gpu' });
  const options: RenderOptions = { method: 'path', size: [side, side], samples, bounces: BOUNCES };
  const pictures: Float32Array[] = [];
  return {
    name: 'twinray',
    run: async (seed) => pictures.push((await renderer.render(scene, { ...options, seed })).linear),
    output: async () => pictures,
    count: () => countWork(scene, options),
    dispose: () => renderer.dispose(),
  };
}

export function sceneOf(stage: Stage, doubleSided: boolean): Scene {
  const { geometry, copies } = stage.model;
  const scene = staged(stage, arraysOf(geometry()), doubleSided).sceneAt(0);
  const objects = scene.objects?.flatMap((object) => copies?.map((translate) => ({ ...object, translate })) ?? object);
  return { ...scene, objects };
}

/** Draws as the viewer does: on a canvas, from a copy of the scene with a new camera. */
async function draw(view: View, start: Scene, settings: RenderOptions): Promise<Drawing> {
  const canvas = new TextureCanvas(view.size);
  const renderer = (await createRenderer({ device: 'gpu' })).attach(canvas.element);
  const options: RenderOptions = { size: view.size, samples: 1, shadows: false, bounces: 0, ...settings };
  let scene = start;
  const moveTo = (step: number): Scene => {
    scene = { ...start, camera: { position: eyeAt(view, step), target: [0, 0, 0], fov: FOV } };
    return scene;
  };
  return {
    name: 'twinray',
    run: (step) => renderer.draw(moveTo(step), options),
    output: () => canvas.read(),
    linear: async () => (await renderer.render(scene, options)).linear,
    count: (step) => countWork(moveTo(step), options),
    async profile(step) {
      const { stats } = await renderer.draw(moveTo(step), { ...options, stats: true });
      if (!stats.passMs) console.error('This adapter has no timestamp queries, so there is no profile.');
      return (stats.passMs ?? {}) as Stats;
    },
    dispose: () => renderer.dispose(),
  };
}
