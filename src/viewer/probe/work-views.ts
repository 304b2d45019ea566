// Buttons for the views of where the work goes, and the scale of the one on show.

import { heatColor } from '../../cpu/display/false_color.ts';
import { HOTTEST } from '../../prepare/display.ts';
import type { Workbench } from '../workbench.ts';
import { element, hint } from './elements.ts';

const VIEWS = [
  { show: 'tiles', label: 'Tile load', counts: 'Triangles that touch each 16 × 16 tile, hidden or not.' },
  { show: 'overdraw', label: 'Overdraw', counts: "Triangles over each pixel's centre." },
  { show: 'bvh', label: 'BVH cost', counts: 'Boxes and primitives that each eye ray tests.' },
] as const;

const GRADIENT_STOPS = 20;

export function workViews({ scene }: Workbench): HTMLElement {
  const legend = element('div', 'legend');
  const buttons = VIEWS.map(({ show, label }) => {
    const button = element('button', '', label);
    button.addEventListener('click', () => {
      const { show: shown, ...render } = scene.value.render ?? {};
      scene.set({ ...scene.value, render: shown === show ? render : { ...render, show } });
    });
    return button;
  });

  function refresh(): void {
    const shown = VIEWS.find(({ show }) => show === scene.value.render?.show);
    for (const [i, button] of buttons.entries()) button.ariaPressed = String(VIEWS[i] === shown);
    legend.replaceChildren(...(shown ? [scaleOf(HOTTEST[shown.show]), hint(shown.counts)] : []));
  }
  scene.subscribe(refresh);
  refresh();
  return element('div', '', element('h2', '', 'Where the work goes'), element('div', 'choices', ...buttons), legend);
}

/** The scale is logarithmic, so it is marked at the powers of four. */
function scaleOf(hottest: number): HTMLElement {
  const scale = element('div', 'scale');
  const stops = Array.from({ length: GRADIENT_STOPS + 1 }, (_, i) => heatColor(i / GRADIENT_STOPS));
  scale.style.backgroundImage = `linear-gradient(90deg, ${stops.map((color) => `color(srgb ${color.join(' ')})`)})`;
  for (let count = 1; count <= hottest; count *= 4) {
    const tick = element('span', '', count === hottest ? `${count}+` : String(count));
    tick.style.setProperty('--at', `${(100 * Math.log1p(count)) / Math.log1p(hottest)}%`);
    scale.append(tick);
  }
  return scale;
}
