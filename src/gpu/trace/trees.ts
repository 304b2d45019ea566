import { ITEM_WORD, LAST, MAX_DEPTH, NODE_ROWS, ROW_WORDS } from '../../geometry/bvh.ts';
import { accelerationOf } from '../../prepare/acceleration.ts';
import { exactInstances } from '../../prepare/levels.ts';
import { memoWeak, sameItems } from '../../prepare/memo.ts';
import type { Frame, PreparedMesh } from '../../prepare/prepared.ts';
import type { Gpu } from '../gpu.ts';
import type { Features } from '../shaders.ts';
import { PROGRAM_WORD, surfaceCode } from './formulas.ts';
import { kindsIn, shapeRows } from './shapes.ts';

const ROW_BYTES = 4 * ROW_WORDS;
/** llvmpipe stops a shader after 65,535 loop turns. A step takes at most two, and a walk may overshoot a little. */
const STEP_BUDGET = 14000;

const rowsOf = memoWeak(({ exact, bounds }: PreparedMesh) => (exact ? shapeRows(exact, bounds) : new Uint32Array()));

/** Keeps the buffers of trace/traverse.wgsl in step with the frame. A moved instance uploads only the top level. */
class Trees {
  private uploaded: { instances: Frame['instances']; exact: readonly boolean[]; parts: Uint32Array[] } | undefined;
  /** What trace/traverse.wgsl is specialised by, beside `featuresOf`. */
  features: Features = {};

  constructor(private readonly gpu: Gpu) {}

  update(frame: Frame): void {
    const { resources } = this.gpu;
    const { meshes, instances } = frame;
    const exact = exactInstances(frame);
    const last = this.uploaded;
    if (instances === last?.instances && sameItems(exact, last.exact)) return;
    this.uploaded = undefined;

    const { top, trees } = accelerationOf(frame);
    // Each mesh has two parts: its tree and its true surface. Either may be empty.
    const parts = meshes.flatMap((mesh, index) => [trees[index]?.words ?? NO_TREE, rowsOf(mesh)]);
    let rows = (1 + NODE_ROWS) * instances.length;
    const firstRows = parts.map(({ length }) => {
      rows += length / ROW_WORDS;
      return rows - length / ROW_WORDS;
    });
    if (instances.length !== last?.instances.length || !sameItems(parts, last.parts)) {
      resources.reserve('bvh', ROW_BYTES * rows);
      for (const [index, words] of parts.entries()) resources.write('bvh', ROW_BYTES * firstRows[index], words);
    }

    const words = top.words.slice();
    for (let record = 0; record < ROW_WORDS * top.items; record += ROW_WORDS) {
      const instance = words[record + ITEM_WORD] & ~LAST;
      const { mesh } = instances[instance];
      words.set(
        [firstRows[2 * mesh + Number(exact[instance])], trees[mesh]?.root ?? 0, Number(exact[instance])],
        record,
      );
    }
    resources.write('bvh', 0, words);
    resources.uniform('instanceRoot', Uint32Array.of(top.root));
    const surfaces = meshes.map(({ exact }) => (exact && 'program' in exact ? exact : null));
    const { code, numbers } = surfaceCode(surfaces.filter((surface) => surface !== null));
    for (const [mesh, surface] of surfaces.entries()) {
      if (surface)
        resources.write(
          'bvh',
          ROW_BYTES * firstRows[2 * mesh + 1] + 4 * PROGRAM_WORD,
          Uint32Array.of(numbers.get(surface) ?? 0),
        );
    }
    this.features = { ...this.featuresOf(frame, exact), surfaces: code };
    this.uploaded = { instances, exact, parts };
  }

  private featuresOf({ meshes, instances }: Frame, exact: readonly boolean[]): Features {
    const shapes = new Set(instances.map(({ mesh }, index) => (exact[index] ? meshes[mesh].exact : undefined)));
    const kinds = [...shapes].flatMap((shape) => (shape ? kindsIn(shape) : []));
    const levels = instances.length === 1 ? 1 : 2;
    return {
      ...Object.fromEntries(kinds.sort().map((kind) => [`EXACT_${kind.toUpperCase()}`, true])),
      EXACT: kinds.length > 0,
      EXACT_SOLIDS: kinds.some((kind) => kind !== 'parametric' && kind !== 'implicit'),
      FACETS: shapes.has(undefined),
      ONE_INSTANCE: levels === 1,
      STACK_SIZE: levels * (MAX_DEPTH + 1),
      STEP_BUDGET: Math.min(STEP_BUDGET, this.gpu.options.stepBudget ?? Infinity),
    };
  }
}

const NO_TREE = new Uint32Array();

/** The methods that trace rays share a device's trees. */
export const treesOf = memoWeak((gpu: Gpu) => new Trees(gpu));
