import { fileName } from '../../formats/names.ts';
import { byId, labelOf, textElement } from '../dom.ts';
import { BUNDLED, EXAMPLES } from './examples.ts';
import { type Source, servedSource } from './source.ts';

/** The dialog of example scenes. Its thumbnails are fetched when it first opens. */
export function mountGallery(open: (source: Source) => void): void {
  const dialog = byId('gallery', HTMLDialogElement);
  const list = byId('examples', HTMLElement);

  function card(label: string, source: Source, thumbnail?: string): HTMLElement {
    const button = textElement('button', label);
    if (thumbnail) button.prepend(Object.assign(new Image(), { alt: '', loading: 'lazy', src: thumbnail }));
    button.addEventListener('click', () => open(source));
    return button;
  }

  function exampleCard(path: string): HTMLElement {
    const name = fileName(path).replace('.json', '');
    return card(labelOf(name), { kind: 'example', path }, BUNDLED.get(`scenes/thumbnails/${name}.webp`));
  }

  function fill(): void {
    const served = servedSource();
    if (served) list.append(textElement('h2', 'Your file'), card(fileName(served.path ?? ''), served));
    const formulas = EXAMPLES.filter((path) => path.startsWith('scenes/formulas/'));
    list.append(textElement('h2', 'Examples'), ...EXAMPLES.filter((path) => !formulas.includes(path)).map(exampleCard));
    list.append(textElement('h2', 'Formulas'), ...formulas.map(exampleCard));
  }

  byId('scenes', HTMLButtonElement).addEventListener('click', () => {
    if (!list.hasChildNodes()) fill();
    dialog.showModal();
  });
  dialog.addEventListener('click', (event) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    const isOutside = event.x < left || event.x > right || event.y < top || event.y > bottom;
    if (isOutside || (event.target as Element).closest('button')) dialog.close();
  });
}
