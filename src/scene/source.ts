// Remembers where a scene's objects were written, for the faults that show only when they are built.

import { InputError, type Place } from '../errors.ts';
import type { SceneFile } from './schema/scene.ts';

/** By identity, so objects that have been edited since are no longer blamed on the file. */
const sources = new WeakMap<object, (key: string) => Place>();

export function rememberSource({ objects }: SceneFile, placeOf: (key: string) => Place): void {
  if (objects) sources.set(objects, placeOf);
}

/** A fault that `build` finds in the objects gets its file and line. */
export function blamingSource<Result>({ objects }: SceneFile, build: () => Result): Result {
  try {
    return build();
  } catch (error) {
    const placeOf = objects && sources.get(objects);
    if (!placeOf || !(error instanceof InputError) || error.place.file || !error.place.at) throw error;
    throw new InputError(error.reason, placeOf(error.place.at));
  }
}
