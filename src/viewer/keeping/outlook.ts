// How the scene is looked at: the view, and the pair that Compare shows. A link and a reload both restore it.

import * as z from 'zod';
import { checkSides, withoutGpu } from '../compare/sides.ts';
import type { Workbench } from '../workbench.ts';

const KEY = 'twinray:v1:outlook';

const side = z.object({ device: z.enum(['gpu', 'cpu']), settings: z.looseObject({}) });

export const outlookSchema = z.object({
  view: z.enum(['gpu', 'cpu', 'compare']),
  sides: z.tuple([side, side]).transform(checkSides).optional(),
});

export type Outlook = z.output<typeof outlookSchema>;

export const outlookOf = ({ view, sides }: Workbench): Outlook => ({ view: view.value, sides: sides.value });

/** As far as this browser's devices allow. */
export function adoptOutlook(bench: Workbench, { view, sides = bench.sides.value }: Outlook): void {
  const { gpu } = bench.renderers;
  bench.sides.set(gpu ? sides : withoutGpu(sides));
  bench.view.set(view === 'gpu' && !gpu ? 'cpu' : view);
}

/** Each tab keeps its own. */
export function mountOutlook(bench: Workbench): void {
  function keep(): void {
    try {
      // What a missing GPU forced is no choice, and a reload is the way to try the GPU again.
      if (bench.renderers.gpu || bench.view.value === 'compare')
        sessionStorage.setItem(KEY, JSON.stringify(outlookOf(bench)));
      else sessionStorage.removeItem(KEY);
    } catch {
      // The browser refuses, and the autosave says so.
    }
  }

  try {
    adoptOutlook(bench, outlookSchema.parse(JSON.parse(sessionStorage.getItem(KEY) ?? '')));
  } catch {
    // Nothing was kept.
  }
  for (const store of [bench.view, bench.sides]) store.subscribe(keep);
}
