import type { Light } from '../../scene/schema/lights.ts';
import { hasFormulas } from '../../scene/surfaces.ts';
import { byId, labelOf, textElement } from '../dom.ts';
import { sceneCell } from '../panel/cells.ts';
import { button, Fault } from '../panel/widgets.ts';
import { pathOf, valueAt } from '../paths.ts';
import { pick } from '../pick.ts';
import { Store } from '../store.ts';
import type { Workbench } from '../workbench.ts';
import { LightHandles } from './handles.ts';
import { Inspector } from './inspector.ts';
import { withNewLight } from './lights.ts';
import { Marker } from './marker.ts';
import { slotIndexOf } from './materials.ts';
import { Outline, objectsIn, outermostSolid, type Selection } from './outline.ts';
import './objects.css';

const LIGHT_TYPES: readonly Light['type'][] = ['point', 'spot', 'directional'];

/** The Objects tab: the list, the controls of what is selected, and its marks in the picture. */
export function mountObjects({ scene, opened, view, tab, picked, stage }: Workbench): void {
  const container = byId('tab-objects', HTMLElement);
  const root = sceneCell(scene);
  const selection = new Store<Selection | undefined>(undefined);
  const outline = new Outline(selection);
  const inspector = new Inspector(container, root, selection);
  const marker = new Marker();
  const handles = new LightHandles(root, selection);
  const fault = new Fault();
  const hint = Object.assign(textElement('p', 'Click an object in the picture or in the list to edit it.'), {
    id: 'objects-hint',
  });

  const addLight = (type: Light['type']): void =>
    fault.attempt(() => {
      root.value = withNewLight(scene.value, type);
      selection.set({ path: ['lights', (scene.value.lights?.length ?? 0) - 1] });
    });
  const adders = Object.assign(document.createElement('div'), { id: 'add-light', className: 'controls' });
  adders.append(
    textElement('span', 'Add light'),
    ...LIGHT_TYPES.map((type) => button(labelOf(type), `Add a ${type} light`, () => addLight(type))),
  );
  container.append(outline.element, adders, fault.element, hint);
  const overlay = Object.assign(document.createElement('div'), { id: 'object-marks' });
  overlay.append(marker.element, handles.element);
  stage.picture.append(overlay);

  function refresh(): void {
    overlay.hidden = tab.value !== 'objects' || view.value === 'compare';
    if (tab.value !== 'objects') return;
    hint.hidden = selection.value !== undefined && valueAt(scene.value, selection.value.path) !== undefined;
    outline.refresh(scene.value);
    inspector.refresh();
    try {
      marker.refresh(scene.value, selection.value?.path);
      handles.refresh();
    } catch {
      // A scene that cannot be drawn has nothing to mark, and the painter says why.
      overlay.hidden = true;
    }
  }

  function selectFirstFormula(): void {
    inspector.forget();
    const [, path] = [...objectsIn(scene.value.objects)].find(([object]) => hasFormulas(object)) ?? [];
    selection.set(path && { path });
  }

  /** A file that is read again keeps its selection. */
  let openedName = opened.value?.name;
  opened.subscribe(() => {
    if (opened.value?.name !== openedName) selectFirstFormula();
    openedName = opened.value?.name;
  });
  picked.subscribe(() => {
    if (!picked.value || tab.value === 'probe' || view.value === 'compare') return;
    const placed = pick(scene.value, picked.value)?.placed;
    const path = placed && outermostSolid(scene.value, pathOf(placed.path));
    selection.set(placed && path && { path, slot: slotIndexOf(scene.value, path, placed) });
    if (placed) tab.set('objects');
  });
  for (const store of [scene, view, tab, selection]) store.subscribe(refresh);
  selectFirstFormula();
  refresh();
}
