// What the examples import as 'twinray': the library, drawing small pictures on one twin that they all share.

import { afterAll, beforeAll, vi } from 'vitest';
import * as threads from '../../src/node/workers.ts';
import * as library from '../../src/renderer.ts';

export * from '../../src/index.ts';

export const TINY = { size: [32, 24], samples: 2, shadowSize: 32, patches: 16, patchRays: 16, residual: 0.5 } as const;

let twin: library.Renderer;

/** The commands get it too. Threads take longer to start than these pictures take to draw. */
export function shareOneTwin(): void {
  beforeAll(async () => {
    twin = await library.createRenderer({ device: 'cpu' });
    // Its threads start here, since they would outlive an example's folder.
    await twin.render({}, { size: [8, 512] });
    vi.spyOn(twin, 'dispose').mockImplementation(() => {});
    vi.spyOn(library, 'createRenderer').mockResolvedValue(twin);
    vi.spyOn(threads, 'startWorkersAhead').mockImplementation(() => {});
  });
  afterAll(() => {
    vi.restoreAllMocks();
    twin.dispose();
  });
}

export async function createRenderer(): Promise<library.Renderer> {
  return { ...twin, render: (scene, options) => twin.render(scene, { ...options, ...TINY }) };
}
