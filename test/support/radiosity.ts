import { add, cross, dot, length, normalize, scale, sub } from '../../src/geometry/vec3.ts';
import { FORM_FACTORS, glowingRoom, twoSquares } from './rooms.ts';

export const SOLVERS = ['shooting', 'gauss-seidel', 'jacobi'] as const;

/** Scenes, each with the mean of its picture. */
export const KNOWN_MEANS = [
  ['a closed room shows E / (1 - ρ)', glowingRoom(0.5), 2],
  ...FORM_FACTORS.map(([lamp, factor]) => [`${lamp} squares have the known form factor`, twoSquares(lamp), factor]),
] as const;

/** Lambert's contour formula: the form factor from a point to a polygon that lies wholly above its horizon. */
export function contourFactor(point, normal, corners) {
  const ways = corners.map((corner) => normalize(sub(corner, point)));
  const arcs = ways.map((way, i) => {
    const next = ways[(i + 1) % ways.length];
    const axis = cross(way, next);
    return scale(normalize(axis), Math.atan2(length(axis), dot(way, next)));
  });
  return Math.abs(dot(normal, arcs.reduce(add))) / (2 * Math.PI);
}
