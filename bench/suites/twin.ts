import { platform } from '#platform';
import { CpuBackend } from '../../src/cpu/backend.ts';
import { eyeRay } from '../../src/cpu/common/view.ts';
import { Traversal } from '../../src/cpu/trace/traverse.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { rendererOn } from '../../src/renderer.ts';
import { sameDepths } from '../../src/viewer/check/race/checks.ts';
import { arraysOf, bunnyIfPresent, largeKnot } from '../models.ts';
import { meshBvhCasts } from '../peers/mesh-bvh-cpu.ts';
import { type Stage, staged } from '../stage.ts';
import type { Case, Check, Entrant, Options } from '../suite.ts';

/** The twin's eye rays: bare casts on one thread, and whole lit pictures on two threads against one. */
export function twin(options: Options): Case<Float32Array>[] {
  return [...bunnyIfPresent(options), largeKnot(options)].flatMap((model) => {
    const stage: Stage = { model, size: options.tiny ? [128, 96] : [512, 384] };
    return [
      { name: model.name, entrants: [() => twinCasts(stage), () => meshBvhCasts(stage)], check: sameDepths },
      {
        name: `${model.name}-threads`,
        entrants: [() => twinPicture('twinray', stage, 2), () => twinPicture('one thread', stage, 1)],
        check: identical,
      },
    ];
  });
}

function identical(ours: Float32Array, theirs: Float32Array): Check {
  const pass = ours.some((value) => value !== ours[0]) && ours.every((value, i) => value === theirs[i]);
  return { pass, detail: pass ? 'the same picture' : 'the pictures differ, or are blank' };
}

async function twinCasts(stage: Stage): Promise<Entrant<Float32Array>> {
  const { sceneAt, options } = staged(stage, arraysOf(stage.model.geometry()), true);
  const [width, height] = stage.size;
  const preparer = new Preparer();
  const depths = new Float32Array(width * height);
  return {
    name: 'twinray',
    async run(step) {
      const frame = preparer.prepare(sceneAt(step), { ...options, method: 'trace' });
      const traversal = new Traversal(frame);
      const { near, far } = frame.camera;
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          const ray = eyeRay(frame, [x, y], [0, 0]);
          depths[y * width + x] = traversal.closestHit({ ray, near, far, culls: false, cell: 0 })?.t ?? 0;
        }
      }
    },
    output: async () => depths,
  };
}

async function twinPicture(name: string, stage: Stage, cores: number): Promise<Entrant<Float32Array>> {
  const { sceneAt, options } = staged(stage, arraysOf(stage.model.geometry()), true);
  const renderer = rendererOn(new CpuBackend({ ...platform.workers, cores }));
  let linear: Float32Array = new Float32Array();
  return {
    name,
    async run(step) {
      ({ linear } = await renderer.render(sceneAt(step), { ...options, method: 'trace' }));
    },
    output: async () => linear,
    dispose: () => renderer.dispose(),
  };
}
