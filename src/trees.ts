import { transfer } from 'comlink';
import type { Control } from './backend.ts';
import { Pool, type Thread } from './cpu/pool.ts';
import type { BuildPart } from './geometry/bvh-parts.ts';
import type { WorkerSource } from './platform.ts';
import { buildMeshBvh, unbuiltMeshes } from './prepare/acceleration.ts';
import type { Frame, PreparedMesh } from './prepare/prepared.ts';

/** Fewer triangles are done in less time than a thread takes to start. */
const WORTH_THREADS = 150_000;
/** Splits are uneven, so each thread gets several parts. */
const PARTS_PER_THREAD = 3;

const trianglesIn = (meshes: readonly PreparedMesh[]): number =>
  meshes.reduce((sum, { indices }) => sum + indices.length / 3, 0);

/** The meshes that rays will need trees for, if there is enough to build. */
export function worthThreads(frame: Frame): PreparedMesh[] {
  const meshes = unbuiltMeshes(frame);
  return trianglesIn(meshes) < WORTH_THREADS ? [] : meshes;
}

/** Builds large BVHs on worker threads, ahead of the frame that needs them. */
export class TreeBuilder {
  private readonly pool: Pool;

  constructor(workers: WorkerSource) {
    this.pool = new Pool(workers);
  }

  async build(meshes: readonly PreparedMesh[], { signal, onProgress }: Control = {}): Promise<void> {
    const total = trianglesIn(meshes);
    const threads = this.pool.threadsFor(total);
    const loads = new Map<Thread, number>(threads.map((thread) => [thread, 0]));
    let done = 0;

    const buildPart: BuildPart = async (boxes, leafSize, depth) => {
      const items = boxes.length / 6;
      const [thread, load] = [...loads].reduce((least, other) => (other[1] < least[1] ? other : least));
      loads.set(thread, load + items);
      const part = await thread.call((worker) => worker.buildBvh(transfer(boxes, [boxes.buffer]), leafSize, depth));
      done += items;
      if (!signal?.aborted) onProgress?.(done / total);
      return part;
    };
    // An abort lets the trees grow on: the next frame will want them.
    await Promise.all(meshes.map((mesh) => buildMeshBvh(mesh, total / threads.length / PARTS_PER_THREAD, buildPart)));
  }

  dispose(): void {
    this.pool.dispose();
  }
}
