import { DoubleSide, Ray, Vector3 } from 'three';
import { MeshBVH, SAH } from 'three-mesh-bvh-webgpu';
import { createCamera, eyeAt, FOV, moveCamera, type Stage } from '../stage.ts';
import type { Entrant } from '../suite.ts';

/** `raycastFirst` on its SAH tree, which is what `firstHitOnly` calls, without the `Raycaster` around it. */
export async function meshBvhCasts(stage: Stage): Promise<Entrant<Float32Array>> {
  const [width, height] = stage.size;
  // With normals, it would interpolate one at every hit.
  const bvh = new MeshBVH(stage.model.geometry().deleteAttribute('normal'), { strategy: SAH });
  const camera = createCamera(stage);
  const perPixel = (2 * Math.tan((FOV * Math.PI) / 360)) / height;
  const depths = new Float32Array(width * height);
  const [ray, forward] = [new Ray(), new Vector3()];
  return {
    name: 'three-mesh-bvh 0.10',
    async run(step) {
      moveCamera(camera, eyeAt(stage, step));
      camera.getWorldDirection(forward);
      ray.origin.copy(camera.position);
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          ray.direction.set(perPixel * (x + 0.5 - width / 2), perPixel * (height / 2 - y - 0.5), -1);
          ray.direction.transformDirection(camera.matrixWorld);
          depths[y * width + x] = (bvh.raycastFirst(ray, DoubleSide)?.distance ?? 0) * ray.direction.dot(forward);
        }
      }
    },
    output: async () => depths,
  };
}
