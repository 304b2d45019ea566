// Surfaces made of tiny mirrors. `slope` is the spread of their slopes: roughness squared.

import { mix, ONE, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import { GLOSS_TABLE_SIZE, glossTable, SMOOTHEST } from '../../prepare/gloss-table.ts';
import { saturate } from './math.ts';
import { between } from './texture.ts';

export const slopeOf = (roughness: number): number => Math.max(roughness, SMOOTHEST) ** 2;

// Each distribution takes the cosine of a facet's tilt, and is scaled so that its facets cover the surface once.

export function ggx(cosTilt: number, slope: number): number {
  return (slope / (1 + cosTilt * cosTilt * (slope * slope - 1))) ** 2 / Math.PI;
}

export function beckmann(cosTilt: number, slope: number): number {
  const cosSquared = Math.max(cosTilt * cosTilt, 1e-8);
  const spread = slope * slope * cosSquared;
  return Math.exp(-(1 - cosSquared) / spread) / (Math.PI * spread * cosSquared);
}

export function gaussian(cosTilt: number, slope: number): number {
  const m = slope * slope;
  // The integral has no closed form; this is the series of Dawson's.
  const area = Math.PI * m * (1 - m * (2 / 3 - m * (4 / 15 - m * (8 / 105 - (m * 16) / 945))));
  return Math.exp(-(Math.acos(saturate(cosTilt)) ** 2) / m) / area;
}

// The share of facets that are both lit and seen, over 4·cosLight·cosEye.

export function smithVisibility(cosLight: number, cosEye: number, slope: number): number {
  const m = slope * slope;
  return (
    0.5 / (cosEye * Math.sqrt(m + cosLight * cosLight * (1 - m)) + cosLight * Math.sqrt(m + cosEye * cosEye * (1 - m)))
  );
}

export function grooveVisibility(cosLight: number, cosEye: number, cosTilt: number, cosFacet: number): number {
  return Math.min(1, (2 * cosTilt * Math.min(cosLight, cosEye)) / cosFacet) / (4 * cosLight * cosEye);
}

export const schlick = (facing: Vec3, cosine: number): Vec3 => mix(facing, ONE, saturate(1 - cosine) ** 5);

/** Fresnel's reflectance for the complex index n + ik, unpolarised. */
export function conductorFresnel(cosine: number, n: number, k: number): number {
  const sinSquared = 1 - cosine * cosine;
  const real = n * n - k * k - sinSquared;
  const modulus = Math.sqrt(real * real + 4 * n * n * k * k);
  const odd = cosine * Math.sqrt(2 * (modulus + real));
  const across = (modulus + cosine * cosine - odd) / (modulus + cosine * cosine + odd);
  const even = cosine * cosine * modulus + sinSquared * sinSquared;
  return (across * (1 + (even - odd * sinSquared) / Math.max(even + odd * sinSquared, 1e-12))) / 2;
}

/** GGX facets reflect x·(their reflectance when facing) + y of even light, in one bounce. */
export function glossShares(cosEye: number, roughness: number): Vec2 {
  const size = GLOSS_TABLE_SIZE;
  const table = glossTable();
  const x = between(size, (Math.sqrt(cosEye) * (size - 1) + 0.5) / size, 'clamp');
  const y = between(size, (roughness * (size - 1) + 0.5) / size, 'clamp');
  const shares: [number, number] = [0, 0];
  for (let corner = 0; corner < 4; corner++) {
    const word = table[(corner & 2 ? y.high : y.low) * size + (corner & 1 ? x.high : x.low)];
    const weight = ((corner & 1 ? x.blend : 1 - x.blend) * (corner & 2 ? y.blend : 1 - y.blend)) / 65535;
    shares[0] += weight * (word & 65535);
    shares[1] += weight * (word >>> 16);
  }
  return shares;
}
