import type { Vec2 } from '../../geometry/vec3.ts';
import { MAX_PICTURE_SIDE } from '../../scene/schema/settings.ts';
import { element, row } from './fields.ts';

const LONG_SIDES = [1920, 3840, 7680, MAX_PICTURE_SIDE];
const CUSTOM = '';

const sideField = (): HTMLInputElement =>
  element('input', { type: 'number', min: '1', max: String(MAX_PICTURE_SIDE), required: true });

/** A width and a height that keep a shape, and some ready-made pairs. */
export class SizeFields {
  private readonly preset = element('select');
  private readonly sides = [sideField(), sideField()];
  private readonly linked = element('input', { type: 'checkbox', checked: true });
  private shape: Vec2 = [1, 1];
  readonly rows = [
    row('Size', this.preset),
    row('Width', this.sides[0]),
    row('Height', this.sides[1]),
    row('Keep shape', this.linked),
  ];

  constructor() {
    for (const [axis, side] of this.sides.entries()) side.addEventListener('input', () => this.follow(axis));
    this.linked.addEventListener('input', () => this.follow(0));
    this.preset.addEventListener('input', () => {
      if (this.preset.value !== CUSTOM) this.fill(this.preset.value.split(',').map(Number));
    });
  }

  /** Undefined while a field holds no valid side. */
  get value(): Vec2 | undefined {
    const [width, height] = this.sides;
    return width.validity.valid && height.validity.valid ? [width.valueAsNumber, height.valueAsNumber] : undefined;
  }

  /** Starts from a scene's own size. What the user chose stays for as long as that does. */
  offer(own: Vec2): void {
    if (this.preset.length > 0 && own.join() === this.shape.join()) return;
    this.shape = own;
    const longer = own[0] >= own[1] ? 0 : 1;
    const others = LONG_SIDES.filter((side) => side !== own[longer]).map((side) => this.shaped(longer, side));
    const options = [own, ...others].map((size) => new Option(size.join(' × '), size.join()));
    this.preset.replaceChildren(...options, new Option('Custom', CUSTOM));
    this.linked.checked = true;
    this.fill(own);
  }

  private follow(axis: number): void {
    const { validity, valueAsNumber } = this.sides[axis];
    if (this.linked.checked && validity.valid) {
      this.sides[1 - axis].valueAsNumber = this.shaped(axis, valueAsNumber)[1 - axis];
    }
    this.preset.value = this.value?.join() ?? CUSTOM;
    if (this.preset.selectedIndex < 0) this.preset.value = CUSTOM;
  }

  private shaped(axis: number, side: number): number[] {
    return this.shape.map((own) => Math.max(Math.round((own * side) / this.shape[axis]), 1));
  }

  private fill(size: readonly number[]): void {
    for (const [axis, side] of this.sides.entries()) side.valueAsNumber = size[axis];
  }
}
