import './compare.css';
import type { Vec2 } from '../../geometry/vec3.ts';
import type { Image } from '../../image/image.ts';
import { srgbToLinear } from '../../image/srgb.ts';
import type { RenderOptions } from '../../renderer.ts';
import { byId } from '../dom.ts';
import type { Workbench } from '../workbench.ts';
import { Chooser, titleOf } from './chooser.ts';
import { Comparer } from './comparer.ts';
import { ComparisonWidget } from './widget/widget.ts';

/** The Compare view: the widget over the picture, and its bar below the stage. */
export class CompareView {
  private readonly widget = new ComparisonWidget();
  private readonly comparer = new Comparer();

  constructor(private readonly bench: Workbench) {
    const { view, sides, tab, stage, picked, renderers } = bench;
    const { picture, bar } = this.widget;
    const chooser = new Chooser(sides, renderers);
    bar.prepend(chooser.element);
    byId('compare', HTMLElement).append(picture);
    stage.element.after(bar);
    const showBar = (): void => {
      bar.hidden = view.value !== 'compare';
    };
    view.subscribe(showBar);
    showBar();
    this.widget.onJump = ([x, y], [width, height]) => {
      tab.set('probe');
      picked.set([(x + 0.5) / width, (y + 0.5) / height]);
    };
  }

  /** Gives the size of the pictures. */
  async draw(options: RenderOptions): Promise<Vec2> {
    const { scene, readout } = this.bench;
    const sides = this.bench.sides.value;
    readout.showStatus(`Comparing ${titleOf(sides)}…`);
    try {
      const exhibit = await this.comparer.compare(scene.value, sides, options);
      this.widget.show(exhibit);
      readout.showStatus(titleOf(sides), exhibit.size.join(' × '));
      return exhibit.size;
    } catch (error) {
      readout.showStatus();
      throw error;
    }
  }

  /** The figures no longer hold. */
  clear(): void {
    this.widget.show();
  }

  /** The heat map, away from the page. */
  async still(options: RenderOptions): Promise<Image> {
    const { size, layers } = await this.comparer.compare(this.bench.scene.value, this.bench.sides.value, options);
    const rgba = layers[2];
    return {
      width: size[0],
      height: size[1],
      rgba,
      linear: Float32Array.from(rgba, (byte) => srgbToLinear(byte / 255)),
    };
  }
}
