import type { Vec2 } from '../geometry/vec3.ts';
import type { Scene } from '../scene/scene.ts';
import { addMenuItem, connectChoices, showTab } from './chrome.ts';
import { CompareView } from './compare/compare-view.ts';
import { GPU_AGAINST_CPU, withoutGpu } from './compare/sides.ts';
import { byId, download } from './dom.ts';
import { mountEditor } from './editor/mount.ts';
import { mountFrames } from './frames/frames.ts';
import { History } from './keeping/history.ts';
import { mountAutosave, mountUndo } from './keeping/keeping.ts';
import { mountOutlook } from './keeping/outlook.ts';
import { mountSharing } from './keeping/sharing.ts';
import { FrameLoop } from './loop.ts';
import { mountNavigation } from './navigation/navigation.ts';
import { mountObjects } from './objects/objects.ts';
import { mountOpening } from './opening/opening.ts';
import { ViewPainter } from './painter.ts';
import { mountSettings } from './panel/panel.ts';
import { mountProbe } from './probe/probe.ts';
import { Readout } from './readout.ts';
import { Renderers } from './renderers.ts';
import { Stage, type View } from './stage.ts';
import { mountHeatMap } from './still/heat-map.ts';
import { mountStill } from './still/still.ts';
import { Store } from './store.ts';
import { type Opened, stemOf, type Tab, type Workbench } from './workbench.ts';

const bench: Workbench = {
  scene: new Store<Scene>({}),
  opened: new Store<Opened | undefined>(undefined),
  text: new Store<string | undefined>(undefined),
  view: new Store<View>('gpu'),
  sides: new Store(GPU_AGAINST_CPU),
  tab: new Store<Tab>('render'),
  picked: new Store<Vec2 | undefined>(undefined),
  stage: new Stage(),
  readout: new Readout(),
  renderers: await Renderers.start(),
  addMenuItem: (menu, label, action) =>
    addMenuItem(menu, label, () =>
      Promise.resolve()
        .then(action)
        .catch((error) => readout.showError(error)),
    ),
};
const { scene, opened, view, sides, tab, stage, readout, renderers } = bench;
const history = new History(scene);
const comparison = new CompareView(bench);
const painter = new ViewPainter(scene, view, renderers, stage, readout, comparison);
const loop = new FrameLoop(painter, {
  onBusy: (busy) => stage.setBusy('drawing', busy),
  onError: (error) => readout.showDrawingError(error),
});

function redraw(): void {
  if (opened.value) loop.invalidate();
}

function fallBackToTwin(): void {
  if (renderers.gpu) return;
  byId('views', HTMLElement).querySelector('[value=gpu]')?.setAttribute('disabled', '');
  if (view.value === 'gpu') view.set('cpu');
  sides.set(withoutGpu(sides.value));
  readout.showNotices([renderers.absence]);
}

for (const store of [scene, opened, view, sides]) store.subscribe(redraw);
stage.onResize(redraw);
renderers.onReplaced(fallBackToTwin);
renderers.onReplaced(redraw);
connectChoices('views', view);
connectChoices('tabs', tab);
tab.subscribe(() => showTab(tab.value));

mountSettings(bench);
mountObjects(bench);
mountEditor(bench);
mountStill(bench, redraw);
mountHeatMap(bench, comparison);
mountFrames(bench);
bench.addMenuItem('export', 'Geometry (GLB)', async () => {
  if (!opened.value) return;
  const name = stemOf(opened.value);
  const { exportScene } = await import('../export.ts');
  const onProgress = (done: number): void => readout.showProgress(done);
  const exporting = exportScene(scene.value, 'glb', { name, onProgress });
  const { files, warnings } = await exporting.finally(() => readout.showProgress());
  readout.showNotices([...warnings]);
  download(`${name}.glb`, files[`${name}.glb`], 'model/gltf-binary');
});
mountProbe(bench);
mountSharing(bench);
mountNavigation(bench);
bench.addMenuItem('more', 'Check this GPU', async () => (await import('./check/dialog.ts')).showCheck());
mountUndo(bench, history);
mountAutosave(bench);
mountOutlook(bench);

fallBackToTwin();
await mountOpening(bench, history);
// Opening a scene replaces the notices.
fallBackToTwin();
