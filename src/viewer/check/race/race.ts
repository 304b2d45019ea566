import { createRenderer } from '../../../renderer.ts';
import type { Entrant } from './case.ts';
import { sameColors } from './checks.ts';
import { measure, type Result } from './measure.ts';
import { renderPipeline } from './pipeline.ts';

import { type Arrays, staged, type View } from './stage.ts';

/** Times the compute rasteriser and the adapter's render pipeline on the same frames. The adapter is used up. */
export function race(adapter: GPUAdapter, view: View, mesh: Arrays, rounds: number): Promise<Result> {
  const name = view.size.join(' x ');
  const entrants = [
    () => rasteriser(view, mesh),
    async () => renderPipeline(await adapter.requestDevice(), view, mesh),
  ];
  return measure({ name, entrants, check: sameColors }, rounds);
}

async function rasteriser(view: View, mesh: Arrays): Promise<Entrant<Uint8Array>> {
  const renderer = (await createRenderer({ device: 'gpu' })).attach(new OffscreenCanvas(...view.size));
  const { sceneAt, options } = staged(view, mesh, false);
  let scene = sceneAt(0);
  return {
    name: 'twinray',
    run(step) {
      scene = sceneAt(step);
      return renderer.draw(scene, options);
    },
    output: async () => new Uint8Array((await renderer.render(scene, options)).rgba),
    dispose: () => renderer.dispose(),
  };
}
