// A worker keeps the last frame that it was sent, and gets only the difference. What keeps its identity on the main
// thread is not copied again, and keeps its identity in the worker too.

export type Patch =
  | { readonly kind: 'same' }
  | { readonly kind: 'new'; readonly value: unknown }
  | { readonly kind: 'properties'; readonly properties: Record<string, Patch> }
  /** Each item's index in the old array, or -1 for one that is in `added`. */
  | { readonly kind: 'items'; readonly sources: Int32Array; readonly added: readonly unknown[] };

type Plain = Record<string, unknown>;

const isPlain = (value: unknown): value is Plain => value?.constructor === Object;

export function patchBetween(old: unknown, value: unknown): Patch {
  if (old === value) return { kind: 'same' };
  if (isPlain(old) && isPlain(value)) {
    const properties = Object.keys(value).map((key) => [key, patchBetween(old[key], value[key])]);
    return { kind: 'properties', properties: Object.fromEntries(properties) };
  }
  if (Array.isArray(old) && Array.isArray(value) && typeof value[0] !== 'number') {
    const places = new Map(old.map((item, index) => [item, index]));
    const sources = Int32Array.from(value, (item) => places.get(item) ?? -1);
    return { kind: 'items', sources, added: value.filter((item) => !places.has(item)) };
  }
  return { kind: 'new', value };
}

export function applyPatch(old: unknown, patch: Patch): unknown {
  switch (patch.kind) {
    case 'same':
      return old;
    case 'new':
      return unboxed(patch.value);
    case 'properties': {
      const parts = Object.entries(patch.properties);
      return Object.fromEntries(parts.map(([key, part]) => [key, applyPatch((old as Plain)[key], part)]));
    }
    case 'items': {
      let next = 0;
      return Array.from(patch.sources, (source) =>
        source < 0 ? unboxed(patch.added[next++]) : (old as unknown[])[source],
      );
    }
  }
}

/**
 * A structured clone gives arrays of boxed numbers. Vector functions that meet those among their own results run three
 * times as slowly, so each vector is made again as plain doubles.
 */
function unboxed(value: unknown, seen = new Set<unknown>()): unknown {
  if (Array.isArray(value) && value.length === 3 && value.every((item) => typeof item === 'number')) {
    const vector = [0.5, 0.5, 0.5];
    for (let axis = 0; axis < 3; axis++) vector[axis] = value[axis];
    return vector;
  }
  if ((Array.isArray(value) || isPlain(value)) && !seen.has(value)) {
    seen.add(value);
    for (const [key, item] of Object.entries(value))
      if (typeof item === 'object') (value as Plain)[key] = unboxed(item, seen);
  }
  return value;
}
