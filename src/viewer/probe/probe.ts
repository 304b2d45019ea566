import './probe.css';
import { byId } from '../dom.ts';
import { SceneWorker } from '../scene-worker.ts';
import type { Workbench } from '../workbench.ts';
import { element } from './elements.ts';
import { passTimes } from './pass-times.ts';
import { PixelProbe } from './pixel.ts';
import type { ProbeService } from './probe.worker.ts';
import { workViews } from './work-views.ts';

export function mountProbe(bench: Workbench): void {
  // The twin may take seconds over a tree or a shadow map.
  const remote = new SceneWorker<ProbeService>(
    () => new Worker(new URL('./probe.worker.ts', import.meta.url), { type: 'module' }),
    'the probe stopped; try again',
  );
  const foot = element('div', 'foot controls', workViews(bench), passTimes(bench, remote));
  byId('tab-probe', HTMLElement).append(new PixelProbe(bench, remote).element, foot);
}
