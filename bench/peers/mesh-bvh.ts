import { globalId, storage, uniform } from 'three/tsl';
import { type Node, StorageBufferAttribute } from 'three/webgpu';
import { MeshBVH, SAH } from 'three-mesh-bvh-webgpu';
import {
  BVHComputeData,
  ndcToCameraRay,
  rayIntersectionResultStruct,
  rayStruct,
  wgslTagFn,
} from 'three-mesh-bvh-webgpu/webgpu';
import { TextureCanvas } from '../canvas.ts';
import { finished, openDevice } from '../device.ts';
import type { Model } from '../models.ts';
import { randomRays } from '../random-rays.ts';
import { createCamera, eyeAt, moveCamera, type Stage } from '../stage.ts';
import type { Entrant } from '../suite.ts';
import { scoreTree, type TreeScore } from '../tree.ts';
import { startThree } from './three.ts';

const NAME = 'three-mesh-bvh 0.10';
const GROUP_SIDE = 8;

/** Its own closest-hit query on its SAH tree, in a kernel that only stores the depth. */
export async function meshBvhRays(stage: Stage): Promise<Entrant<Float32Array>> {
  const [width, height] = stage.size;
  const device = await openDevice();
  const renderer = await startThree(device, new TextureCanvas(stage.size));
  const bvh = new BVHComputeData(stage.model.geometry());
  await bvh.update();
  const camera = createCamera(stage);
  const depths = new StorageBufferAttribute(width * height, 1);

  const trace = wgslTagFn`
    fn trace(id: vec3u, toWorld: mat4x4f, unproject: mat4x4f) -> void {
      let ndc = ((vec2f(id.xy) + 0.5) / vec2f(${width}, ${height}) * 2.0 - 1.0) * vec2f(1.0, -1.0);
      let ray = ${ndcToCameraRay}(ndc, toWorld, unproject);
      var hit: ${rayIntersectionResultStruct};
      let found = ${bvh.fns.raycastFirstHit}(ray, &hit);
      let depth = dot(toWorld[3].xyz - ray.origin - hit.dist * ray.direction, toWorld[2].xyz);
      ${storage(depths, 'float', depths.count)}[id.y * ${width} + id.x] = select(0.0, depth, found);
    }
  ` as (inputs: Record<string, unknown>) => Node;
  const kernel = trace({
    id: globalId,
    toWorld: uniform(camera.matrixWorld),
    unproject: uniform(camera.projectionMatrixInverse),
  }).computeKernel([GROUP_SIDE, GROUP_SIDE, 1]);

  return {
    name: NAME,
    run(step) {
      moveCamera(camera, eyeAt(stage, step));
      renderer.compute(kernel, [width / GROUP_SIDE, height / GROUP_SIDE, 1]);
      return finished(device);
    },
    output: async () => new Float32Array(await renderer.getArrayBufferAsync(depths)),
    dispose: () => device.destroy(),
  };
}

/** The same query, for rays that it reads from a buffer. */
export async function meshBvhRandomRays(stage: Stage): Promise<Entrant<Float32Array>> {
  const device = await openDevice();
  const renderer = await startThree(device, new TextureCanvas(stage.size));
  const bvh = new BVHComputeData(stage.model.geometry());
  await bvh.update();
  const rays = new StorageBufferAttribute(randomRays(stage), 4);
  const given = storage(rays, 'vec4', rays.count).toReadOnly();
  const distances = new StorageBufferAttribute(rays.count / 2, 1);

  const trace = wgslTagFn`
    fn trace(id: vec3u) -> void {
      var ray: ${rayStruct};
      ray.origin = ${given}[2u * id.x].xyz;
      ray.direction = ${given}[2u * id.x + 1u].xyz;
      var hit: ${rayIntersectionResultStruct};
      let found = ${bvh.fns.raycastFirstHit}(ray, &hit);
      ${storage(distances, 'float', distances.count)}[id.x] = select(0.0, hit.dist, found);
    }
  ` as (inputs: Record<string, unknown>) => Node;
  const kernel = trace({ id: globalId }).computeKernel([GROUP_SIDE ** 2, 1, 1]);

  return {
    name: NAME,
    run() {
      renderer.compute(kernel, [distances.count / GROUP_SIDE ** 2, 1, 1]);
      return finished(device);
    },
    output: async () => new Float32Array(await renderer.getArrayBufferAsync(distances)),
    dispose: () => device.destroy(),
  };
}

export async function meshBvhBuild(model: Model): Promise<Entrant<TreeScore>> {
  const geometry = model.geometry();
  const indices = geometry.index?.clone();
  let bvh: MeshBVH;
  return {
    name: NAME,
    async run() {
      // A build sorts the indices in place, which would help the next one.
      geometry.setIndex(indices?.clone() ?? null);
      bvh = new MeshBVH(geometry, { strategy: SAH });
    },
    output: async () =>
      scoreTree((visit) => bvh.traverse((_depth, isLeaf, box, _offset, count) => visit(box, isLeaf ? count : 0))),
  };
}
