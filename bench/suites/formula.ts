import type { Vec2 } from '../../src/geometry/vec3.ts';
import { createRenderer } from '../../src/renderer.ts';
import type { Scene } from '../../src/scene/scene.ts';
import { sameDepths } from '../../src/viewer/check/race/checks.ts';
import { halfWidthAt, STRIP, STRIP_EYE, stripSize } from '../moebius.ts';
import { hasPovRay, povRayStrip } from '../peers/povray.ts';
import { AMBIENT, FOV, LIGHT, MATERIAL } from '../stage.ts';
import type { Case, Entrant, Options } from '../suite.ts';

/** From formulas to a lit picture with shadows. Both sides must cover the same pixels. */
export function formula({ tiny, note }: Options): Case<Float32Array>[] {
  if (!hasPovRay()) {
    note('povray is not on the PATH, so formula/moebius is left out.');
    return [];
  }
  const entrants = [twinrayStrip, povRayStrip].map((start) => () => start(stripSize(tiny)));
  return [{ name: 'moebius', entrants, check: sameDepths, warmUps: 1, mostRounds: 3 }];
}

async function twinrayStrip(size: Vec2): Promise<Entrant<Float32Array>> {
  const renderer = await createRenderer({ device: 'gpu' });
  const material = { model: 'lambert', color: MATERIAL.color } as const;
  const sceneOf = (halfWidth: number): Scene => ({
    camera: { position: STRIP_EYE, target: [0, 0, 0], fov: FOV },
    ambient: AMBIENT,
    background: 0,
    lights: [{ type: 'directional', ...LIGHT }],
    objects: [{ shape: 'parametric', ...STRIP, u: [0, '2pi'], v: [-halfWidth, halfWidth], material }],
  });
  let linear: Float32Array = new Float32Array();
  return {
    name: 'twinray',
    async run(step) {
      ({ linear } = await renderer.render(sceneOf(halfWidthAt(step)), { method: 'trace', size, samples: 1 }));
    },
    output: async () => linear.filter((_, i) => i % 4 === 0).map((red) => Number(red > 0)),
    dispose: () => renderer.dispose(),
  };
}
