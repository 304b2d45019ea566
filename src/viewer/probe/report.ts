// A probed pixel, as the tab shows it.

import { linearToSrgb } from '../../image/srgb.ts';
import type { Probed } from '../../probe/probe.ts';
import type { Row, Value } from '../../probe/rows.ts';
import { raysTitle, rayText, valueText, verdictOf } from '../../probe/words.ts';
import { element, hint } from './elements.ts';

const DIGITS = 4;

export function reportOf(probed: Probed): HTMLElement[] {
  const { pixel, size, adapters, firstDifference, rays } = probed;
  const mood = adapters.gpu === undefined ? 'hint' : firstDifference === null ? 'good' : 'bad';
  return [
    element('h2', '', `Pixel ${pixel.join(', ')}`, element('small', '', `of ${size.join(' × ')}`)),
    element('p', `verdict ${mood}`, verdictOf(probed)),
    tableOf(probed),
    ...(rays.length > 0 ? treeOf(probed) : []),
  ];
}

function tableOf({ rows, adapters }: Probed): HTMLElement {
  const titles = ['', ...(adapters.gpu === undefined ? [] : ['GPU']), 'Twin'];
  const first = rows.find(({ differs }) => differs);
  const lineOf = (row: Row): HTMLElement =>
    element(
      'tr',
      row === first ? 'bad first' : row.differs ? 'bad' : '',
      element('th', '', ...swatchOf(row), row.label),
      ...(row.gpu === undefined ? [row.cpu] : [row.gpu, row.cpu]).map(cellOf),
    );
  const groups = [...new Set(rows.map(({ group }) => group))];
  return element(
    'table',
    'values',
    element('thead', '', element('tr', '', ...titles.map((title) => element('th', '', title)))),
    ...groups.map((name) => element('tbody', '', ...rows.filter(({ group }) => group === name).map(lineOf))),
  );
}

function cellOf(value: Value): HTMLElement {
  const text = valueText(value, DIGITS);
  const isNothing = value === null || text === '0 0 0';
  return element('td', isNothing ? 'hint' : Array.isArray(value) ? 'numbers' : '', text);
}

function swatchOf({ label, group, cpu }: Row): HTMLElement[] {
  if (!Array.isArray(cpu) || (group === 'surface' && label !== 'material colour')) return [];
  const bytes = cpu.slice(0, 3).map((x) => (label === 'displayed' ? x : 255 * linearToSrgb(Math.max(x, 0))));
  const swatch = element('i', 'swatch');
  swatch.style.background = `rgb(${bytes.join(' ')})`;
  return [swatch];
}

function treeOf(probed: Probed): HTMLElement[] {
  const items = probed.rays.map((ray) => {
    const item = element('li', `ray-${ray.kind}`, rayText(ray));
    item.style.setProperty('--level', String(ray.level));
    item.classList.toggle('blocked', ray.kind === 'shadow' && ray.hit !== null);
    return item;
  });
  return [
    element('h2', '', raysTitle(probed)),
    hint('Drag the picture to see the rays from the side.'),
    element('ol', 'rays', ...items),
  ];
}
