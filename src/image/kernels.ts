/** A filter's weight at a distance, in pixels. It is 0 from `radius` on. */
export interface FilterKernel {
  readonly radius: number;
  weight(x: number): number;
}

function even(radius: number, curve: (distance: number) => number): FilterKernel {
  return { radius, weight: (x) => (Math.abs(x) < radius ? curve(Math.abs(x)) : 0) };
}

/** Mitchell and Netravali's family. */
function cubic(b: number, c: number): FilterKernel {
  return even(2, (x) =>
    x < 1
      ? ((12 - 9 * b - 6 * c) * x ** 3 + (12 * b + 6 * c - 18) * x * x + 6 - 2 * b) / 6
      : ((2 - x) ** 2 * (b * (2 - x) + 6 * c * (1 - x))) / 6,
  );
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

export const KERNELS = {
  box: { radius: 0.5, weight: (x) => Number(x >= -0.5 && x < 0.5) },
  triangle: even(1, (x) => 1 - x),
  hermite: even(1, (x) => (2 * x - 3) * x * x + 1),
  bell: even(1.5, (x) => (x < 0.5 ? 0.75 - x * x : (x - 1.5) ** 2 / 2)),
  'b-spline': cubic(1, 0),
  mitchell: cubic(1 / 3, 1 / 3),
  lanczos: even(3, (x) => sinc(x) * sinc(x / 3)),
  /** With a deviation of half a pixel, and lowered to meet zero. */
  gaussian: even(1.5, (x) => Math.exp(-2 * x * x) - Math.exp(-4.5)),
} satisfies Record<string, FilterKernel>;
