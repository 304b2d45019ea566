import type { Vec2 } from '../../geometry/vec3.ts';
import { AGREEMENT } from '../../image/agreement.ts';
import { type Comparison, pixelError, type Rule } from '../../image/compare.ts';
import { differenceImage } from '../../image/difference.ts';
import type { Image } from '../../image/image.ts';

/** Two pictures, and what was found between them. */
export interface Judged {
  readonly names: readonly [string, string];
  readonly pictures: readonly [Image, Image];
  readonly comparison: Comparison;
  readonly rule: Rule;
}

/** All that the widget shows, as plain data. */
export interface Exhibit {
  readonly size: Vec2;
  readonly names: readonly [string, string];
  /** The RGBA bytes of side A, side B and the heat map. */
  readonly layers: readonly Uint8ClampedArray[];
  readonly verdict: 'Pass' | 'Fail' | 'Alike' | 'Different';
  readonly rule: string;
  readonly figures: Readonly<Record<string, string>>;
  /** Absent if the pictures are identical. */
  readonly worst?: Vec2;
}

/** Pictures that are not meant to agree get a verdict that blames neither. */
export function exhibitOf({ names, pictures: [a, b], comparison, rule }: Judged, shouldAgree = true): Exhibit {
  const [yes, no] = shouldAgree ? (['Pass', 'Fail'] as const) : (['Alike', 'Different'] as const);
  return {
    size: [a.width, a.height],
    names,
    layers: [a.rgba, b.rgba, differenceImage(a, b, rule).rgba],
    verdict: comparison.pass ? yes : no,
    rule: describeRule(rule),
    figures: figuresOf(comparison),
    worst: worstPixel(a, b),
  };
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export function describeRule({ statistical, share, levels }: Rule): string {
  return statistical ? AGREEMENT : `at most ${percent(share)} may differ by over ${levels}/255`;
}

export function figuresOf({ differing, maxError, psnr, flip }: Comparison): Record<string, string> {
  return {
    Differing: percent(differing),
    'Max error': `${Math.round(255 * maxError)}/255`,
    PSNR: `${psnr.toFixed(1)} dB`,
    FLIP: flip.toFixed(4),
  };
}

function worstPixel(a: Image, b: Image): Vec2 | undefined {
  let [worst, largest] = [0, 0];
  for (let pixel = 0; pixel < a.width * a.height; pixel++) {
    const error = pixelError(a, b, pixel);
    if (error > largest) [worst, largest] = [pixel, error];
  }
  return largest > 0 ? [worst % a.width, Math.floor(worst / a.width)] : undefined;
}
