// What each operation of a graph means. All are defined everywhere and stay finite, exactly as in
// shaders/formula/functions.wgsl, since a shader may not meet NaN or infinity.

/** No value is larger, so that no product overflows single precision. */
export const HUGE = 1e18;
/** No divisor, and no argument of a logarithm, is smaller. */
export const TINY = 1e-18;

export const held = (x: number): number => Math.min(Math.max(x, -HUGE), HUGE);

const magnitudePower = (x: number, y: number): number =>
  x === 0 && y > 0 ? 0 : Math.exp(Math.min(y * Math.log(Math.max(Math.abs(x), TINY)), Math.log(HUGE)));

export const FUNCTIONS = {
  add: (a: number, b: number): number => held(a + b),
  sub: (a: number, b: number): number => held(a - b),
  mul: (a: number, b: number): number => held(a * b),
  div: (a: number, b: number): number => held(a / (Math.abs(b) < TINY ? TINY : b)),
  min: (a: number, b: number): number => Math.min(a, b),
  max: (a: number, b: number): number => Math.max(a, b),
  /** A negative base has only whole powers. Its others are 0, like its square root. */
  pow: (a: number, b: number): number =>
    (a >= 0 ? 1 : Number.isInteger(b) ? 1 - 2 * Math.abs(b % 2) : 0) * magnitudePower(a, b),
  /** The power of the size, with the sign kept. */
  spow: (a: number, b: number): number => Math.sign(a) * magnitudePower(a, b),
  atan2: (y: number, x: number): number => (x === 0 && y === 0 ? 0 : Math.atan2(y + 0, x)),
  neg: (a: number): number => -a,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  sqr: (a: number): number => held(a * a),
  sqrt: (a: number): number => Math.sqrt(Math.max(a, 0)),
  exp: (a: number): number => Math.exp(Math.min(a, Math.log(HUGE))),
  ln: (a: number): number => Math.log(Math.max(a, TINY)),
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
  /** sin(a) / a, and its derivative. Both are smooth through 0. */
  sinc: (a: number): number => (a === 0 ? 1 : Math.sin(a) / a),
  dsinc: (a: number): number => (Math.abs(a) < 1e-3 ? -a / 3 : (Math.cos(a) - Math.sin(a) / a) / a),
};

export type Operation = keyof typeof FUNCTIONS;
