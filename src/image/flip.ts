// LDR FLIP, after Andersson et al., "FLIP: A Difference Evaluator for Alternating Images" (2020).
import type { Image } from './image.ts';
import { srgbToLinear } from './srgb.ts';

type Picture = Pick<Image, 'width' | 'height' | 'rgba'>;
type Triple = [number, number, number];

/** The paper's viewer: 0.7 m from a 4K screen that is 0.7 m wide. */
const PIXELS_PER_DEGREE = (3840 * Math.PI) / 180;

/** Linear sRGB to XYZ and back, scaled so that white is (1, 1, 1). */
const TO_XYZ = [0.43395, 0.37621, 0.18984, 0.212673, 0.715152, 0.072175, 0.017757, 0.109467, 0.872776];
const TO_RGB = [3.079933, -1.537139, -0.542794, -0.921235, 1.876011, 0.045224, 0.052885, -0.204026, 1.151141];
const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const taps = (radius: number, weight: (x: number) => number): number[] =>
  Array.from({ length: 2 * radius + 1 }, (_, i) => weight(i - radius));

/** Scales the positive weights to sum to 1, and the negative ones to -1. */
function balanced(kernel: number[]): number[] {
  const positive = sum(kernel.filter((weight) => weight > 0));
  const negative = -sum(kernel.filter((weight) => weight < 0));
  return kernel.map((weight) => weight / (weight < 0 ? negative : positive));
}

/** One Gaussian of the eye's contrast sensitivity, and its total weight in two dimensions. */
function sensitivity(amplitude: number, spread: number): { kernel: number[]; weight: number } {
  const radius = Math.ceil(3 * Math.sqrt(spread / (2 * Math.PI ** 2)) * PIXELS_PER_DEGREE);
  const kernel = taps(radius, (x) => Math.exp(-(((Math.PI * x) / PIXELS_PER_DEGREE) ** 2) / spread));
  return { kernel: balanced(kernel), weight: amplitude * Math.sqrt(Math.PI / spread) * sum(kernel) ** 2 };
}

const ACHROMATIC = sensitivity(1, 0.0047);
const RED_GREEN = sensitivity(1, 0.0053);
const BLUE_YELLOW_WIDE = sensitivity(34.1, 0.04);
const BLUE_YELLOW_NARROW = sensitivity(13.5, 0.025);
const WIDE_SHARE = BLUE_YELLOW_WIDE.weight / (BLUE_YELLOW_WIDE.weight + BLUE_YELLOW_NARROW.weight);

const FEATURE_SIGMA = 0.5 * 0.082 * PIXELS_PER_DEGREE;
const detector = (factor: (x: number) => number): number[] =>
  balanced(taps(Math.ceil(3 * FEATURE_SIGMA), (x) => factor(x) * Math.exp(-(x * x) / (2 * FEATURE_SIGMA ** 2))));
const SMOOTH = detector(() => 1);
const EDGE = detector((x) => -x);
const POINT = detector((x) => (x / FEATURE_SIGMA) ** 2 - 1);

/** The mean error that a viewer sees when flipping between two pictures of one size, from 0 to 1. */
export function meanFlip(a: Picture, b: Picture): number {
  if (a.rgba.every((byte, i) => byte === b.rgba[i])) return 0;
  const [first, second] = [perceive(a), perceive(b)];
  const count = a.width * a.height;
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (first.color.every((plane, channel) => plane[i] === second.color[channel][i])) continue;
    const feature = Math.max(Math.abs(first.edges[i] - second.edges[i]), Math.abs(first.points[i] - second.points[i]));
    total += colorError(labAt(first.color, i), labAt(second.color, i)) ** (1 - Math.sqrt(feature / Math.SQRT2));
  }
  return total / count;
}

/** The opponent colours as the eye blurs them, and the strength of edges and points. */
function perceive(picture: Picture): { color: Float32Array[]; edges: Float32Array; points: Float32Array } {
  const { width, height } = picture;
  const [luminance, redGreen, blueYellow] = opponentPlanes(picture);
  const filter = (plane: Float32Array, across: number[], down = across): Float32Array =>
    filterAndTranspose(filterAndTranspose(plane, width, across), height, down);
  const strength = (kernel: number[]): Float32Array => {
    const down = filter(luminance, SMOOTH, kernel);
    return filter(luminance, kernel, SMOOTH).map((across, i) => Math.sqrt(across ** 2 + down[i] ** 2));
  };
  const narrow = filter(blueYellow, BLUE_YELLOW_NARROW.kernel);
  const color = [
    filter(luminance, ACHROMATIC.kernel),
    filter(redGreen, RED_GREEN.kernel),
    filter(blueYellow, BLUE_YELLOW_WIDE.kernel).map((wide, i) => WIDE_SHARE * wide + (1 - WIDE_SHARE) * narrow[i]),
  ];
  return { color, edges: strength(EDGE), points: strength(POINT) };
}

/** Y, X - Y and Y - Z over black: YCxCz without its scales, which filtering does not need. */
function opponentPlanes({ width, height, rgba }: Picture): Float32Array[] {
  const planes = [0, 1, 2].map(() => new Float32Array(width * height));
  for (let i = 0; i < width * height; i++) {
    const alpha = rgba[4 * i + 3] / 255;
    const xyz = transform(TO_XYZ, LINEAR[rgba[4 * i]], LINEAR[rgba[4 * i + 1]], LINEAR[rgba[4 * i + 2]]);
    planes[0][i] = alpha * xyz[1];
    planes[1][i] = alpha * (xyz[0] - xyz[1]);
    planes[2][i] = alpha * (xyz[1] - xyz[2]);
  }
  return planes;
}

/** Filters rows, repeating their ends. The result is transposed, so a second call filters the columns. */
function filterAndTranspose(plane: Float32Array, width: number, kernel: number[]): Float32Array {
  const height = plane.length / width;
  const radius = kernel.length >> 1;
  const result = new Float32Array(plane.length);
  const padded = new Float32Array(width + 2 * radius);
  for (let y = 0; y < height; y++) {
    const row = plane.subarray(y * width, (y + 1) * width);
    padded
      .fill(row[0], 0, radius)
      .fill(row[width - 1], radius + width)
      .set(row, radius);
    for (let x = 0; x < width; x++) {
      let total = 0;
      for (let k = 0; k < kernel.length; k++) total += kernel[k] * padded[x + k];
      result[x * height + y] = total;
    }
  }
  return result;
}

function transform(m: number[], x: number, y: number, z: number): Triple {
  return [m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z];
}

const saturate = (value: number): number => Math.min(Math.max(value, 0), 1);
const labCurve = (t: number): number => (t > 216 / 24389 ? Math.cbrt(t) : (t * 841) / 108 + 4 / 29);

function labAt(planes: Float32Array[], i: number): Triple {
  const y = planes[0][i];
  const rgb = transform(TO_RGB, y + planes[1][i], y, y - planes[2][i]);
  return huntLab(saturate(rgb[0]), saturate(rgb[1]), saturate(rgb[2]));
}

/** CIELAB with chroma scaled by lightness, since hues are harder to tell apart in the dark. */
function huntLab(red: number, green: number, blue: number): Triple {
  const xyz = transform(TO_XYZ, red, green, blue);
  const y = labCurve(xyz[1]);
  const lightness = 116 * y - 16;
  return [lightness, 5 * lightness * (labCurve(xyz[0]) - y), 2 * lightness * (y - labCurve(xyz[2]))];
}

const colorDistance = (p: Triple, q: Triple): number =>
  (Math.abs(p[0] - q[0]) + Math.sqrt((p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2)) ** 0.7;
const LARGEST_DISTANCE = colorDistance(huntLab(0, 1, 0), huntLab(0, 0, 1));

/** Large distances all look alike, so the first 40% of the range gets 95% of the scale. */
function colorError(p: Triple, q: Triple): number {
  const share = colorDistance(p, q) / LARGEST_DISTANCE;
  return share < 0.4 ? (0.95 * share) / 0.4 : 0.95 + (0.05 * (share - 0.4)) / 0.6;
}
