import { ITEM_WORD, LAST, MAX_DEPTH, NODE_ROWS, ROW_WORDS } from '../../geometry/bvh.ts';
import { accelerationOf } from '../../prepare/acceleration.ts';
import type { Frame } from '../../prepare/prepared.ts';
import type { Gpu } from '../gpu.ts';
import type { Features } from '../shaders.ts';

const ROW_BYTES = 4 * ROW_WORDS;
/** llvmpipe stops a shader after 65,535 loop turns. A step takes at most two, and a walk may overshoot a little. */
const STEP_BUDGET = 14000;

/** Keeps the buffers of trace/traverse.wgsl in step with the frame. A moved instance uploads only the top level. */
export class Trees {
  private uploaded: Pick<Frame, 'meshes' | 'instances'> | undefined;

  constructor(private readonly gpu: Gpu) {}

  /** What trace/traverse.wgsl is specialised by, beside `featuresOf`. */
  features({ instances }: Frame): Features {
    const levels = instances.length === 1 ? 1 : 2;
    return {
      ONE_INSTANCE: levels === 1,
      STACK_SIZE: levels * (MAX_DEPTH + 1),
      STEP_BUDGET: Math.min(STEP_BUDGET, this.gpu.options.stepBudget ?? Infinity),
    };
  }

  update({ meshes, instances }: Frame): void {
    const { resources } = this.gpu;
    const last = this.uploaded;
    if (meshes === last?.meshes && instances === last.instances) return;
    this.uploaded = undefined;

    const { top, trees } = accelerationOf({ meshes, instances });
    let rows = (1 + NODE_ROWS) * instances.length;
    const firstRows = trees.map(({ words }) => {
      const first = rows;
      rows += words.length / ROW_WORDS;
      return first;
    });
    if (meshes !== last?.meshes || instances.length !== last.instances.length) {
      resources.reserve('bvh', ROW_BYTES * rows);
      for (const [mesh, { words }] of trees.entries()) resources.write('bvh', ROW_BYTES * firstRows[mesh], words);
    }

    const words = top.words.slice();
    for (let record = 0; record < ROW_WORDS * top.items; record += ROW_WORDS) {
      const { mesh } = instances[words[record + ITEM_WORD] & ~LAST];
      words[record] = firstRows[mesh];
      words[record + 1] = trees[mesh].root;
    }
    resources.write('bvh', 0, words);
    resources.uniform('instanceRoot', Uint32Array.of(top.root));
    this.uploaded = { meshes, instances };
  }
}
