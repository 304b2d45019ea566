import { compile } from '../formula/compile.ts';
import type { Program } from '../formula/graph.ts';
import type { Vec3 } from './vec3.ts';

/** Both parameters run over this, since a polynomial about its middle has the narrowest intervals. */
export const BEZIER_RANGE = [-0.5, 0.5] as const;

/** x, y and z as polynomials by Horner's rule. Their coefficients are parameters, so patches of one degree share code. */
export function bezierProgram(rows: number, columns: number): Program {
  const horner = (variable: string, terms: string[]): string =>
    terms.reduceRight((inner, term) => `(${term} + ${variable} * ${inner})`);
  const names = Array.from({ length: 3 * rows * columns }, (_, i) => `c${i}`);
  const outputs = [0, 1, 2].map((axis): [string, string] => {
    const alongU = Array.from({ length: rows }, (_, row) =>
      horner('u', names.slice((axis * rows + row) * columns, (axis * rows + row + 1) * columns)),
    );
    return ['', horner('v', alongU)];
  });
  return compile({ outputs, variables: ['u', 'v'], parameters: names, at: '' });
}

/** The parameters of `bezierProgram`. */
export function bezierCoefficients(net: readonly (readonly Vec3[])[]): number[] {
  return [0, 1, 2].flatMap((axis) => {
    const rows = net.map((row) => toPowers(row.map((point) => point[axis])));
    const columns = rows[0].map((_, column) => toPowers(rows.map((row) => row[column])));
    return rows.flatMap((_, row) => columns.map((column) => column[row]));
  });
}

/** De Casteljau's algorithm on polynomials: each step blends two by (0.5 - u) and (0.5 + u). */
function toPowers(controls: readonly number[]): number[] {
  let polynomials = controls.map((control) => [control]);
  while (polynomials.length > 1) {
    polynomials = polynomials.slice(1).map((b, i) => {
      const a = polynomials[i];
      return [...a, 0].map((term, power) => (term + (b[power] ?? 0)) / 2 + (b[power - 1] ?? 0) - (a[power - 1] ?? 0));
    });
  }
  return polynomials[0];
}
