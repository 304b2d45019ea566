import { clamp, map, scale } from '../../geometry/vec3.ts';
import type { Material } from '../../scene/schema/materials.ts';
import type { Scanner } from '../scanner.ts';
import { linear, readAmount, readRgb } from './fields.ts';

/**
 * The tracer casts no ray of zero weight, but NFF's procedure asks for a reflection at all glass and a shadow ray at
 * every lit point. This weight casts them and does not show.
 */
const FAINT = 1e-5;
const MAX_SHININESS = 1e6;

export type Fill = Material & { readonly ior?: number };

/** The fields of `f`. */
export function readFill(scanner: Scanner): Fill {
  const color = readRgb(scanner);
  const diffuse = readAmount(scanner, 'Kd');
  const specular = Math.min(readAmount(scanner, 'Ks'), 1);
  const shininess = Math.min(readAmount(scanner, 'the Phong exponent'), MAX_SHININESS);
  const transmission = Math.min(readAmount(scanner, 'the transmittance'), 1);
  const ior = readAmount(scanner, 'the refractive index');
  return {
    model: 'phong',
    fresnel: false,
    color: map(linear(scale(color, diffuse)), (value) => Math.max(value, FAINT)),
    // Ks is the highlight's peak, and `specular` is its integral.
    specular: (2 * specular) / (shininess + 2),
    shininess,
    mirror: transmission > 0 ? Math.max(specular, FAINT) : specular,
    ...(transmission > 0 && { transmission, ior: clamp(ior || 1, 0.1, 10) }),
  };
}

/** The material of a shape whose front is its inside. Only glass tells the sides apart. */
export const insideOut = (fill: Fill): Fill => (fill.ior ? { ...fill, ior: 1 / fill.ior } : fill);
