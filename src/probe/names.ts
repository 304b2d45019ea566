import type { Placed } from '../prepare/flatten.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { Scene } from '../scene/scene.ts';

/** Leads from a frame's numbers back to the scene that the user wrote. */
export interface Names {
  object(instance: number): string;
  light(index: number): string;
}

const named = (name: string | undefined, path: string): string => (name ? `${name} (${path})` : path);

/** A frame has the scene's lights, then the studio's, and then the patches of emitting surfaces. */
export function namesOf({ lights = [] }: Scene, { lighting }: Frame, owners: readonly Placed[]): Names {
  return {
    object: (instance) => named(owners[instance].name, owners[instance].path),
    light(index) {
      if (index < lights.length) return named(lights[index].name, `lights[${index}]`);
      return lighting.lights[index].kind === 'patch'
        ? 'an emitting surface'
        : `studio light ${index + 1 - lights.length}`;
    },
  };
}
