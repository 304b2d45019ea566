import { clamp, mix, scale, type Vec3 } from './vec3.ts';

const DEEP: Vec3 = [0.015, 0.09, 0.2];
const SHALLOW: Vec3 = [0.06, 0.38, 0.42];
const SAND: Vec3 = [0.62, 0.52, 0.32];
const MEADOW: Vec3 = [0.17, 0.27, 0.055];
const FOREST: Vec3 = [0.035, 0.105, 0.035];
const SCREE: Vec3 = [0.3, 0.24, 0.17];
const CLIFF: Vec3 = [0.17, 0.15, 0.14];
const SNOW: Vec3 = [0.97, 0.98, 1];

function smoothstep(from: number, to: number, x: number): number {
  const t = clamp((x - from) / (to - from), 0, 1);
  return t * t * (3 - 2 * t);
}

/** `height` and `seaLevel` run from 0 to 1, `slope` is rise over run, and `patch` is noise within ±0.5. */
export function groundColor(height: number, slope: number, patch: number, seaLevel?: number): Vec3 {
  const sea = seaLevel ?? 0;
  if (height < sea) return mix(DEEP, SHALLOW, (height / sea) ** 3);
  const altitude = (height - sea) / (1 - sea || 1);
  const zone = altitude + 0.3 * patch;
  const plants = mix(MEADOW, FOREST, smoothstep(0.05, 0.25, altitude + 0.7 * patch));
  const rock = scale(mix(SCREE, CLIFF, smoothstep(0.7, 1.8, slope)), 1 + 0.6 * patch);
  const bare = Math.max(smoothstep(0.36, 0.52, zone), smoothstep(1.1, 1.7, slope));
  // Snow slides off steep faces, so it starts higher on them.
  const land = mix(mix(plants, rock, bare), SNOW, smoothstep(0.5, 0.56, zone - 0.14 * slope));
  return seaLevel === undefined ? land : mix(SAND, land, smoothstep(0.008, 0.03, altitude));
}
