/** The keys that lead to a value in a scene, such as `['lights', 0, 'color']`. */
export type Path = readonly (string | number)[];

export function valueAt(root: unknown, [key, ...rest]: Path): unknown {
  if (key === undefined) return root;
  const present = typeof root === 'object' && root !== null && Object.hasOwn(root, key);
  return present ? valueAt(Reflect.get(root, key), rest) : undefined;
}

/** A copy that shares all that lies off the path, so that the renderer keeps what it prepared. Undefined removes a key. */
export function withValueAt<Root>(root: Root, [key, ...rest]: Path, value: unknown): Root {
  if (key === undefined) return value as Root;
  const child = withValueAt(valueAt(root, [key]), rest, value);
  if (Array.isArray(root)) return root.with(Number(key), child) as Root;
  const copy: Record<string, unknown> = { ...root, [key]: child };
  if (child === undefined) delete copy[key];
  return copy as Root;
}

/** Reads a place that the renderer names, such as `objects[2].children[0]`. */
export const pathOf = (place: string): Path =>
  [...place.matchAll(/\[(\d+)\]|[^.[]+/g)].map(([key, index]) => (index ? Number(index) : key));

export const startsWith = (path: Path, start: Path): boolean => start.every((key, i) => key === path[i]);
