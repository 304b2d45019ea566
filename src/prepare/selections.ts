// Finds the instances that the `outline` and `highlight` settings name.

import { InputError, unknownName } from '../errors.ts';
import type { SceneObject } from '../scene/schema/objects.ts';
import { walkObjects } from '../scene/validate.ts';
import type { Placed } from './flatten.ts';
import { SELECTIONS } from './plan.ts';

/** `owners` has the source of each instance, and `lists` the names for each selection. A group's name covers its children. */
export function selectionsOf(
  objects: readonly SceneObject[] | undefined,
  owners: readonly Placed[],
  lists: readonly (readonly string[])[],
): Uint32Array | null {
  if (lists.every((names) => names.length === 0)) return null;
  const named = [...walkObjects(objects)].filter(([{ name }]) => name !== undefined);
  const known = new Set([...named.map(([{ name }]) => name), ...owners.map(({ name }) => name)]);
  const bits = new Uint32Array(owners.length);
  for (const [bit, names] of lists.entries()) {
    const unknown = names.find((name) => name !== '*' && !known.has(name));
    if (unknown !== undefined) {
      const choices = [...known].filter((name) => name !== undefined);
      throw new InputError(unknownName('object', unknown, choices), { at: `render.${SELECTIONS[bit]}` });
    }
    const paths = named.filter(([{ name = '' }]) => names.includes(name)).map(([, path]) => path);
    const isChosen = ({ name = '', path, members = [] }: Placed): boolean =>
      names.includes(name) || paths.some((parent) => path.startsWith(parent)) || members.some(isChosen);
    for (const [instance, owner] of owners.entries()) {
      if (names.includes('*') || isChosen(owner)) bits[instance] |= 1 << bit;
    }
  }
  return bits;
}
