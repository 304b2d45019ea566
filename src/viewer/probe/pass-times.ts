// The GPU's time in each pass. It is measured on request, since that draws the picture again.

import { samplesOf } from '../../scene/schema/settings.ts';
import type { SceneWorker } from '../scene-worker.ts';
import type { Workbench } from '../workbench.ts';
import { element, failure, hint } from './elements.ts';
import type { PassTimes, ProbeService } from './probe.worker.ts';

/** One round of the path tracer. More would only repeat the same passes. */
const MOST_SAMPLES = 8;

export function passTimes(
  { scene, opened, stage, renderers }: Workbench,
  remote: SceneWorker<ProbeService>,
): HTMLElement {
  const button = element('button', '', 'Measure');
  const result = element('div', 'times');

  async function measure(): Promise<HTMLElement[]> {
    if (!renderers.gpu) return [hint('There is no GPU to time.')];
    const { size } = stage;
    const samples = Math.min(samplesOf(scene.value.render ?? {}), MOST_SAMPLES);
    const times = await remote.ask(scene.value, (service, patch) =>
      service.time(patch, { size, samples, pixelScale: 1 }),
    );
    if (!times) return [hint('This adapter has no timestamps, so its passes cannot be timed.')];
    return [
      tableOf(times),
      hint(`One frame of ${size.join(' × ')}, at ${samples} ${samples === 1 ? 'sample' : 'samples'}.`),
    ];
  }

  button.addEventListener('click', async () => {
    button.disabled = true;
    result.replaceChildren(hint('Measuring…'));
    result.replaceChildren(...(await measure().catch((error: unknown) => [failure(error)])));
    result.scrollIntoView({ block: 'nearest' });
    button.disabled = false;
  });
  opened.subscribe(() => result.replaceChildren());
  return element('div', '', element('div', 'titled', element('h2', '', 'GPU time per pass'), button), result);
}

function tableOf(times: PassTimes): HTMLElement {
  const total = Object.values(times).reduce((a, b) => a + b, 0);
  const rowOf = (name: string, ms: number): HTMLElement =>
    element('tr', '', element('th', '', name), element('td', '', `${ms.toFixed(2)} ms`));
  const rows = Object.entries(times).map(([name, ms]) => {
    const row = rowOf(name, ms);
    row.style.setProperty('--share', `${total > 0 ? (100 * ms) / total : 0}%`);
    return row;
  });
  return element('table', '', element('tbody', '', ...rows), element('tbody', '', rowOf('total', total)));
}
