// The probe in words, for the command line and the viewer alike.

import type { Probed, ProbedRay } from './probe.ts';
import type { Value } from './rows.ts';

function numberText(x: number, digits = 5): string {
  if (Number.isInteger(x)) return String(x);
  // Small values are given to a fixed place, which hides the last bits of single precision.
  return String(Number(Math.abs(x) < 1 ? x.toFixed(digits - 1) : x.toPrecision(digits)));
}

export function valueText(value: Value, digits?: number): string {
  if (value === null || typeof value === 'string') return value ?? 'none';
  return [value]
    .flat()
    .map((x) => numberText(x, digits))
    .join(' ');
}

export function verdictOf({ adapters, firstDifference }: Probed): string {
  if (adapters.gpu === undefined) return 'This is the twin alone, with no GPU to check.';
  return firstDifference === null
    ? 'The GPU and the twin agree.'
    : `The GPU and the twin first differ in: ${firstDifference}.`;
}

export function rayText({ kind, hit, light }: ProbedRay): string {
  if (kind === 'shadow') return `shadow ray to ${light}: ${hit === null ? 'clear' : `blocked by ${hit}`}`;
  return `${kind} ray ${hit === null ? 'leaves the scene' : `meets ${hit}`}`;
}

export const raysTitle = ({ method }: Probed): string => (method === 'path' ? "The first sample's path" : 'Ray tree');
