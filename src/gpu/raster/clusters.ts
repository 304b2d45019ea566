import { boundClusters, CLUSTER, sortByPlace } from '../../geometry/clusters.ts';
import { sequence } from '../../geometry/triangles.ts';
import { memoWeak, sameItems } from '../../prepare/memo.ts';
import type { PreparedMesh } from '../../prepare/prepared.ts';
import type { Gpu } from '../gpu.ts';

/** As in raster/setup.wgsl: three indices and the triangle's number. */
const MEMBER_WORDS = 4;
/** Members are uploaded this many at a time, so that the host never holds them all. */
const MEMBERS_PER_WRITE = 2 ** 18;

/** Each level stays in its own range. A pose of a mesh keeps the order, since its neighbours stay neighbours. */
const orderOf = memoWeak((allIndices: Uint32Array, { positions, indices, levels = [] }: PreparedMesh) => {
  const order = sequence(allIndices.length / 3);
  for (const { firstTriangle, triangles } of [{ firstTriangle: 0, triangles: indices.length / 3 }, ...levels]) {
    sortByPlace(order.subarray(firstTriangle, firstTriangle + triangles), positions, allIndices);
  }
  return order;
});

const boundsOf = memoWeak((mesh: PreparedMesh) =>
  boundClusters(orderOf(mesh.allIndices, mesh), mesh.positions, mesh.allIndices),
);

/** Keeps `clusters`, and their members in `triangles`, in step with the meshes. */
export class Clusters {
  /** Each mesh's first cluster. */
  firsts: number[] = [];
  private uploaded: readonly PreparedMesh[] | undefined;

  constructor(private readonly gpu: Gpu) {}

  update(meshes: readonly PreparedMesh[]): void {
    if (meshes === this.uploaded) return;
    // Another pose of the same meshes changes only the bounds.
    const isPose = this.uploaded && sameItems(meshes, this.uploaded, (a, b) => a.allIndices === b.allIndices);
    this.uploaded = undefined;
    const { resources, kernels } = this.gpu;
    const struct = kernels.struct('raster/cull', 'Cluster');
    const counts = meshes.map(({ allIndices }) => Math.ceil(allIndices.length / 3 / CLUSTER));
    let total = 0;
    this.firsts = counts.map((count) => {
      total += count;
      return total - count;
    });
    resources.reserve('triangles', 4 * MEMBER_WORDS * CLUSTER * total);
    resources.reserve('clusters', struct.size * total);

    for (const [index, mesh] of meshes.entries()) {
      const { centres: centre, halfSizes: halfSize, cones: cone } = boundsOf(mesh);
      const first = this.firsts[index];
      resources.write('clusters', struct.size * first, struct.interleave(counts[index], { centre, halfSize, cone }));
      if (!isPose) this.writeMembers(mesh, CLUSTER * first);
    }
    this.uploaded = meshes;
  }

  private writeMembers(mesh: PreparedMesh, first: number): void {
    const { allIndices } = mesh;
    const order = orderOf(allIndices, mesh);
    for (let done = 0; done < order.length; done += MEMBERS_PER_WRITE) {
      const triangles = order.subarray(done, done + MEMBERS_PER_WRITE);
      const words = new Uint32Array(MEMBER_WORDS * triangles.length);
      for (let i = 0; i < triangles.length; i++) {
        for (let corner = 0; corner < 3; corner++)
          words[MEMBER_WORDS * i + corner] = allIndices[3 * triangles[i] + corner];
        words[MEMBER_WORDS * i + 3] = triangles[i];
      }
      this.gpu.resources.write('triangles', 4 * MEMBER_WORDS * (first + done), words);
    }
  }
}
