import { stemOf, type Workbench } from '../workbench.ts';
import type { StillDialog } from './dialog.ts';

/** `redraw` starts the page's own picture again, which frees a renderer that is refining it. */
export function mountStill(bench: Workbench, redraw: () => void): void {
  const { scene, opened, view, stage, renderers, readout } = bench;
  let dialog: Promise<StillDialog> | undefined;
  bench.addMenuItem('export', 'Picture…', async () => {
    if (!opened.value) return;
    const name = stemOf(opened.value);
    dialog ??= import('./dialog.ts').then(({ StillDialog }) => new StillDialog());
    (await dialog).open({
      name,
      scene: scene.value,
      renderer: () => (view.value !== 'cpu' && renderers.gpu) || renderers.cpu,
      onQueued: () => stage.element.ariaBusy === 'true' && redraw(),
      onWarnings: (lines) => readout.showWarnings(lines),
    });
  });
}
