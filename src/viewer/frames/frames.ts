import { stemOf, type Workbench } from '../workbench.ts';
import { FramesDialog } from './dialog.ts';
import { Timeline } from './timeline.ts';

export function mountFrames({ scene, opened, view, renderers, addMenuItem }: Workbench): void {
  const timeline = new Timeline(scene);
  const dialog = new FramesDialog();
  opened.subscribe(() => timeline.pause());
  addMenuItem('export', 'Frames…', () => {
    if (!opened.value) return;
    timeline.pause();
    const renderer = (view.value !== 'cpu' && renderers.gpu) || renderers.cpu;
    dialog.open({ name: stemOf(opened.value), scene: scene.value, renderer });
  });
}
