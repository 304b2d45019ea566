import { platform } from '#platform';
import { type Bvh, ITEM_WORD, LAST, LEAF, LINKS_WORD, ROW_WORDS } from '../../src/geometry/bvh.ts';
import { meshBvh } from '../../src/prepare/acceleration.ts';
import { prepareMesh } from '../../src/prepare/mesh.ts';
import { TreeBuilder } from '../../src/trees.ts';
import { arraysOf, largeKnot, type Model } from '../models.ts';
import { meshBvhBuild } from '../peers/mesh-bvh.ts';
import type { Case, Entrant, Options } from '../suite.ts';
import { asGoodATree, scoreTree, type TreeScore, type VisitNode } from '../tree.ts';

/** One mesh's tree: on worker threads, as a renderer builds it, and on the main thread alone. */
export function build(options: Options): Case<TreeScore>[] {
  const model = largeKnot(options);
  return [true, false].map((threaded) => ({
    name: threaded ? model.name : `${model.name}-one-thread`,
    entrants: [() => twinrayBuild(model, threaded), () => meshBvhBuild(model)],
    check: asGoodATree,
  }));
}

async function twinrayBuild(model: Model, threaded: boolean): Promise<Entrant<TreeScore>> {
  const { mesh } = prepareMesh(arraysOf(model.geometry()), model.name);
  const builder = new TreeBuilder(platform.workers);
  let bvh: Bvh;
  return {
    name: 'twinray',
    async run() {
      // A tree is kept by its mesh's identity.
      const fresh = { ...mesh };
      if (threaded) await builder.build([fresh]);
      bvh = meshBvh(fresh);
    },
    dispose: () => builder.dispose(),
    output: async () =>
      scoreTree((visit) => {
        visit([...mesh.bounds.min, ...mesh.bounds.max], 0);
        visitChildren(bvh, bvh.root, visit);
      }),
  };
}

function visitChildren(bvh: Bvh, node: number, visit: VisitNode): void {
  const { words, floats } = bvh;
  for (const side of [0, 1]) {
    const link = words[ROW_WORDS * node + LINKS_WORD + side];
    const box = [0, 2].flatMap((end) => [0, 1, 2].map((axis) => floats[ROW_WORDS * (node + axis) + end + side]));
    let triangles = 0;
    if (link < LEAF) visitChildren(bvh, link, visit);
    else while (words[ROW_WORDS * (link - LEAF + triangles++) + ITEM_WORD] < LAST);
    visit(box, triangles);
  }
}
