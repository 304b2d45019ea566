// Rays that have nothing in common with their neighbours, as after a diffuse bounce.

import { readFileSync } from 'node:fs';
import { Box3, type BufferAttribute, MathUtils, Vector3 } from 'three';
import { Gpu } from '../src/gpu/gpu.ts';
import { SceneBuffers } from '../src/gpu/scene.ts';
import { tracingFeatures } from '../src/gpu/trace/chunks.ts';
import { loadShaders } from '../src/node/shaders.ts';
import { allRows } from '../src/prepare/plan.ts';
import { Preparer } from '../src/prepare/prepare.ts';
import { requestAdapter } from './device.ts';
import type { Stage } from './stage.ts';
import type { Entrant } from './suite.ts';
import { sceneOf } from './twinray.ts';

/** One for each pixel, from anywhere in the model's box and in any direction: two rows of four floats. */
export function randomRays({ model, size }: Stage): Float32Array {
  const { min, max } = new Box3().setFromBufferAttribute(model.geometry().attributes.position as BufferAttribute);
  const rays = new Float32Array(8 * size[0] * size[1]);
  const between = (low: number, high: number): number => MathUtils.lerp(low, high, MathUtils.seededRandom());
  MathUtils.seededRandom(1);
  for (let at = 0; at < rays.length; at += 8) {
    rays.set([between(min.x, max.x), between(min.y, max.y), between(min.z, max.z)], at);
    new Vector3().setFromSphericalCoords(1, Math.acos(between(-1, 1)), between(0, 2 * Math.PI)).toArray(rays, at + 4);
  }
  return rays;
}

/** No picture starts with such rays, so a small kernel hands them to the tracer's walk, on the tracer's own buffers. */
export async function twinrayRandomRays(stage: Stage): Promise<Entrant<Float32Array>> {
  const source = readFileSync(new URL('random_rays.wgsl', import.meta.url), 'utf8');
  const gpu = await Gpu.open(await requestAdapter(), { ...(await loadShaders()), 'random_rays.wgsl': source });
  const frame = new Preparer().prepare(sceneOf(stage, true), { method: 'trace', show: 'depth' });
  const scene = new SceneBuffers(gpu);
  scene.update(frame);
  scene.setView(frame, allRows(frame));
  const rays = stage.size[0] * stage.size[1];
  gpu.resources.upload('givenRays', randomRays(stage));
  gpu.resources.reserve('distances', 4 * rays);

  const trace = (stats: boolean): Promise<void> =>
    gpu.checked(async () => {
      const kernel = await gpu.kernels.get('random_rays', tracingFeatures(gpu, frame, stats));
      gpu.submit((commands) => commands.dispatchItems(kernel, rays));
      await gpu.idle();
    });
  return {
    name: 'twinray',
    run: () => trace(false),
    output: async () => new Float32Array(await gpu.read('distances', 4 * rays)),
    async count() {
      gpu.resources.upload('work', new Uint32Array(2));
      await trace(true);
      const [nodes, primitives] = new Uint32Array(await gpu.read('work', 8));
      return { counted: { nodesPerRay: nodes / rays, primitivesPerRay: primitives / rays } };
    },
    dispose: () => gpu.device.destroy(),
  };
}
