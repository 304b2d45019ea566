import './probe.css';
import { byId } from '../dom.ts';
import type { Workbench } from '../workbench.ts';
import { element } from './elements.ts';
import { passTimes } from './pass-times.ts';
import { PixelProbe } from './pixel.ts';
import { RemoteProber } from './remote.ts';
import { workViews } from './work-views.ts';

export function mountProbe(bench: Workbench): void {
  const remote = new RemoteProber();
  const foot = element('div', 'foot controls', workViews(bench), passTimes(bench, remote));
  byId('tab-probe', HTMLElement).append(new PixelProbe(bench, remote).element, foot);
}
