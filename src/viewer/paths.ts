/** The keys that lead to a value in a scene, such as `['lights', 0, 'color']`. */
export type Path = readonly (string | number)[];

export function valueAt(root: unknown, [key, ...rest]: Path): unknown {
  if (key === undefined) return root;
  const present = typeof root === 'object' && root !== null && Object.hasOwn(root, key);
  return present ? valueAt(Reflect.get(root, key), rest) : undefined;
}

/** A copy that shares all that lies off the path, so that the renderer keeps what it prepared. */
export function withValueAt<Root>(root: Root, [key, ...rest]: Path, value: unknown): Root {
  if (key === undefined) return value as Root;
  const child = withValueAt(valueAt(root, [key]), rest, value);
  return (Array.isArray(root) ? root.with(Number(key), child) : { ...root, [key]: child }) as Root;
}
