import { encode } from '../../formats/encode.ts';
import type { CompareView } from '../compare/compare-view.ts';
import { download } from '../dom.ts';
import { stemOf, type Workbench } from '../workbench.ts';

/** In the Compare view, saves the heat map at the scene's own size. */
export function mountHeatMap({ opened, view, readout, addMenuItem }: Workbench, comparison: CompareView): void {
  const item = addMenuItem('export', 'Heat map (PNG)', async () => {
    if (!opened.value) return;
    const name = `${stemOf(opened.value)}-compare.png`;
    const drawing = comparison.still({ onProgress: (done) => readout.showProgress(done) });
    download(name, await encode(await drawing.finally(() => readout.showProgress()), 'png'), 'image/png');
  });
  const offer = (): void => {
    item.disabled = view.value !== 'compare';
  };
  view.subscribe(offer);
  offer();
}
