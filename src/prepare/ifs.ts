// An iterated function system: copies of its children, under every chain of its maps.

import { mat4d } from 'wgpu-matrix';
import { InputError } from '../errors.ts';
import type { Matrix } from '../geometry/matrix.ts';
import { length, vec3At } from '../geometry/vec3.ts';
import type { SceneObject } from '../scene/schema/objects.ts';
import type { Placed } from './flatten.ts';
import { PRESETS, type System } from './ifs-presets.ts';
import { localMatrix } from './local-matrix.ts';

const MAX_COPIES = 100_000;

type Ifs = Extract<SceneObject, { shape: 'ifs' }>;

/** `place` gives the meshes of some children, in the system's own space. */
export function placeIfs(
  ifs: Ifs,
  { matrix, path }: Pick<Placed, 'matrix' | 'path'>,
  place: (children: readonly SceneObject[]) => Placed[],
): Placed[] {
  const system = systemOf(ifs, path);
  const maps = system.maps.map((map, i) => localMatrix(map, `${path}.maps[${i}]`));
  const ratios = maps.map(ratioOf);

  /** Visits each copy, with what `step` has made of `start` along the copy's chain of maps. */
  function walk<State>(start: State, step: (state: State, map: number) => State, visit: (state: State) => void): void {
    const descend = (state: State, depth: number, size: number): void => {
      const isTip = depth === system.depth || size < (system.smallest ?? 0);
      if (isTip || system.everyLevel) visit(state);
      if (!isTip) for (const [i, ratio] of ratios.entries()) descend(step(state, i), depth + 1, size * ratio);
    };
    descend(start, 0, 1);
  }

  let copies = 0;
  walk(
    null,
    () => null,
    () => checkCount(++copies, path),
  );
  const parts = place(system.children);
  checkCount(copies * parts.length, path);

  const placed: Placed[] = [];
  walk(
    matrix,
    (outer, i): Matrix => mat4d.multiply(outer, maps[i]),
    (copy) => {
      for (const part of parts)
        placed.push({ ...part, name: part.name ?? ifs.name, matrix: mat4d.multiply(copy, part.matrix) });
    },
  );
  return placed;
}

function systemOf({ preset, maps, depth, smallest, everyLevel, children }: Ifs, at: string): System {
  if (!preset && !maps) throw new InputError('needs a preset or maps', { at });
  const usual: System = preset ? PRESETS[preset] : { maps: [], depth: 3, children: PRESETS.menger.children };
  return {
    maps: maps ?? usual.maps,
    depth: depth ?? usual.depth,
    smallest: smallest ?? usual.smallest,
    everyLevel: everyLevel ?? usual.everyLevel,
    children: children?.length ? children : usual.children,
  };
}

/** The middle one of a map's three scales: what is flat keeps its size, and what is thin as a line has none. */
const ratioOf = (map: Matrix): number =>
  [0, 4, 8].map((column) => length(vec3At(map.subarray(column), 0))).sort((a, b) => a - b)[1];

function checkCount(count: number, at: string): void {
  if (count <= MAX_COPIES) return;
  const most = MAX_COPIES.toLocaleString('en');
  throw new InputError(`makes more than ${most} copies; lower it, or raise smallest`, { at: `${at}.depth` });
}
