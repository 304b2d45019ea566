import type { Workbench } from '../workbench.ts';

/** CodeMirror is large, so it loads when the Text tab first opens. */
export function mountEditor(bench: Workbench): void {
  let isWanted = false;
  bench.tab.subscribe(() => {
    if (isWanted || bench.tab.value !== 'text') return;
    isWanted = true;
    import('./editor.ts')
      .then(({ SceneEditor }) => new SceneEditor(bench))
      .catch((error) => {
        isWanted = false;
        bench.readout.showError(error);
      });
  });
}
