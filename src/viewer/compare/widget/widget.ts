// The report copies this folder's exports into its page (see cli/compare-report.ts). So the files here export every
// name that they declare, and import only types from outside the folder.

import type { Vec2 } from '../../../geometry/vec3.ts';
import type { Exhibit } from '../exhibit.ts';
import { Magnifier } from './magnifier.ts';
import { MODES, type Mode, Panes } from './panes.ts';
import { button, part } from './parts.ts';
import { STYLE } from './style.ts';

/** Two pictures to compare by eye, and their figures. The page gives `picture` and `bar` their places. */
export class ComparisonWidget {
  private readonly panes = new Panes();
  private readonly magnifier = new Magnifier();
  private readonly figures = part('dl', 'compare-figures');
  private readonly modes = Object.entries(MODES).map(([value, label]) =>
    Object.assign(
      button(label, () => this.setMode(value as Mode)),
      { value },
    ),
  );
  private readonly magnify = button('Magnifier', () => this.setMagnifying(!this.magnifying));
  private readonly jump = button('Worst pixel', () => this.jumpToWorst());
  readonly picture = part('div', 'compare-picture', this.panes.element, this.magnifier.element);
  readonly bar = part(
    'div',
    'compare-bar',
    part('div', 'compare-modes', ...this.modes),
    part('div', 'compare-tools', this.magnify, this.jump),
    this.figures,
  );
  /** Hears of a jump to the worst pixel. */
  onJump?: (pixel: Vec2, size: Vec2) => void;
  /** Where the picture was last pressed. The magnifier rests there while no pointer leads it. */
  private pinned?: Vec2;
  private exhibit?: Exhibit;
  private magnifying = true;

  constructor() {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];

    const follow = (event: PointerEvent): void => {
      const pixel = this.panes.pixelAt(event);
      if (pixel && event.buttons) this.pinned = pixel;
      this.look(pixel);
    };
    this.picture.onpointerdown = follow;
    this.picture.onpointermove = follow;
    this.picture.onpointerleave = () => this.look(this.pinned);
    this.setMode('wipe');
    this.setMagnifying(true);
    this.show();
  }

  /** With nothing to show, the picture goes and the bar stays. */
  show(exhibit?: Exhibit): void {
    this.exhibit = exhibit;
    this.pinned = undefined;
    this.picture.hidden = !exhibit;
    this.jump.disabled = !exhibit?.worst;
    this.bar.dataset.verdict = exhibit?.verdict ?? '';
    this.look();
    if (!exhibit) return;
    this.panes.show(exhibit);
    const figures = Object.entries({ Verdict: exhibit.verdict, ...exhibit.figures });
    this.figures.replaceChildren(...figures.flatMap(([name, text]) => [part('dt', '', name), part('dd', '', text)]));
    this.figures.title = `To agree, ${exhibit.rule}.`;
  }

  private setMode(mode: Mode): void {
    this.picture.dataset.mode = mode;
    for (const choice of this.modes) choice.ariaPressed = String(choice.value === mode);
  }

  private setMagnifying(magnifying: boolean): void {
    this.magnifying = magnifying;
    this.magnify.ariaPressed = String(magnifying);
    this.look(this.pinned);
  }

  private jumpToWorst(): void {
    this.pinned = this.exhibit?.worst;
    this.setMagnifying(true);
    if (this.exhibit?.worst) this.onJump?.(this.exhibit.worst, this.exhibit.size);
  }

  private look(at?: Vec2): void {
    const pixel = this.magnifying ? at : undefined;
    this.panes.mark(pixel);
    this.magnifier.element.hidden = !pixel;
    if (pixel && this.exhibit) this.magnifier.show(this.exhibit, pixel);
  }
}
