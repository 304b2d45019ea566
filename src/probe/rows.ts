// Lays the devices' readings side by side, in the order in which a pixel's colour comes about.

import { add, largest, map, scale, sub, type Vec3, ZERO } from '../geometry/vec3.ts';
import { DEFAULT_RULE } from '../image/compare.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { Reading, SurfaceNotes } from '../prepare/probe.ts';
import type { Names } from './names.ts';

/** Null where a device has no such value, as when it sees no surface. */
export type Value = string | number | readonly number[] | null;

export interface Row {
  readonly label: string;
  /** The rows of `light` add up to the row `sample`. */
  readonly group: 'surface' | 'light' | 'result';
  /** Absent without a GPU. */
  readonly gpu?: Value;
  readonly cpu: Value;
  readonly differs: boolean;
}

interface Quantity extends Pick<Row, 'label' | 'group'> {
  read(reading: Reading): Value;
  /** How far apart the sides' numbers may be. */
  readonly tolerance: number;
}

// What single precision may do to each kind of value. Light and depth are judged by their size.
const ROUNDING = { depth: 1e-4, weights: 1e-2, direction: 2e-3, uv: 1e-3, color: 4e-3, light: 5e-3 };
/** Light below this is allowed the error of this much. */
const DIM = 0.05;

export function rowsOf(frame: Frame, names: Names, cpu: Reading, gpu?: Reading): Row[] {
  const brightness = (light: readonly number[]): number => Math.max(...light.slice(0, 3), DIM);
  const lightError = ROUNDING.light * (frame.solution ? 4 : 1);
  const tolerance = lightError * brightness(cpu.sample);
  const quantities: Quantity[] = [
    ...surfaceQuantities(names, cpu.surface?.depth ?? 0),
    ...lightQuantities(frame, names, cpu).map((share): Quantity => ({ ...share, group: 'light', tolerance })),
    { label: 'sample', group: 'result', read: ({ sample }) => sample, tolerance },
    ...pixelQuantities(frame, lightError * brightness(cpu.linear)),
  ];
  const rows = quantities.map(({ label, group, read, tolerance }): Row => {
    const sides = { ...(gpu && { gpu: read(gpu) }), cpu: read(cpu) };
    return { label, group, ...sides, differs: sides.gpu !== undefined && !agree(sides.gpu, sides.cpu, tolerance) };
  });
  return rows.filter(({ label, gpu = null, cpu }) => label === 'object' || gpu !== null || cpu !== null);
}

function surfaceQuantities(names: Names, depth: number): Quantity[] {
  const of = (label: string, tolerance: number, read: (surface: SurfaceNotes) => Value): Quantity => ({
    label,
    group: 'surface',
    tolerance,
    read: ({ surface }) => surface && read(surface),
  });
  return [
    of('object', 0, ({ instance }) => names.object(instance)),
    of('triangle', 0, ({ exact, triangle }) => (exact ? 'true surface' : triangle)),
    of('depth', ROUNDING.depth * Math.abs(depth), ({ depth }) => depth),
    of('barycentrics', ROUNDING.weights, ({ exact, weights }) => (exact ? null : weights)),
    of('normal', ROUNDING.direction, ({ normal }) => normal),
    of('uv', ROUNDING.uv, ({ uv }) => uv),
    of('material colour', ROUNDING.color, ({ color }) => color),
  ];
}

function lightQuantities(frame: Frame, names: Names, cpu: Reading): Pick<Quantity, 'label' | 'read'>[] {
  const { lights } = frame.lighting;
  const isPath = frame.settings.method === 'path';
  const patches = [...lights.keys()].filter((index) => lights[index].kind === 'patch');
  const around = frame.solution ? 'radiosity' : isPath ? 'lamps and sky' : 'environment';
  const shares: [string, (surface: SurfaceNotes) => Vec3][] = [['emission', ({ emission }) => emission]];
  if (!isPath && !frame.solution) shares.push(['ambient', ({ ambient }) => ambient]);
  shares.push([around, ({ environment }) => environment]);
  for (const [index, { kind }] of lights.entries())
    if (kind !== 'patch') shares.push([names.light(index), (surface) => surface.lights[index]]);
  if (patches.length > 0) shares.push(['emitting surfaces', (surface) => sumOf(patches.map((i) => surface.lights[i]))]);

  /** What the sample holds besides the first surface's own shading. A difference of rounding alone is none. */
  function rest({ surface, sample }: Reading): Value {
    if (!surface) return null;
    const left = sub(sample, scale(sumOf(shares.map(([, share]) => share(surface))), surface.presence));
    return map(left, (x) => (Math.abs(x) < 1e-5 * largest(sample) ? 0 : x));
  }
  const further = isPath ? 'later bounces' : 'mirror and glass';
  const isFaint = (cpu.surface?.presence ?? 1) < 1;
  return [
    ...shares.map(([label, share]) => ({
      label,
      read: ({ surface }: Reading) => surface && scale(share(surface), surface.presence),
    })),
    { label: isFaint ? `${further}, and what is behind` : further, read: rest },
  ];
}

/** Among a pixel's many paths, rounding sends a few different ways, so the path tracer's is shown but not judged. */
function pixelQuantities({ settings, solution }: Frame, tolerance: number): Quantity[] {
  const noise = settings.method === 'path' && settings.samples > 1 ? Infinity : 0;
  const levels = DEFAULT_RULE.levels + Number(solution !== undefined);
  return [
    { label: 'pixel', group: 'result', read: ({ linear }) => linear, tolerance: tolerance + noise },
    { label: 'displayed', group: 'result', read: ({ rgba }) => rgba, tolerance: levels + noise },
  ];
}

const sumOf = (shares: readonly Vec3[]): Vec3 => shares.reduce(add, ZERO);

function agree(a: Value, b: Value, tolerance: number): boolean {
  if (a === null || b === null || typeof a === 'string' || typeof b === 'string') return a === b;
  const others = [b].flat();
  return [a].flat().every((x, i) => Math.abs(x - others[i]) <= tolerance);
}
