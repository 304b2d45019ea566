import { closest, distance } from 'fastest-levenshtein';

/** Where in the user's input a fault lies. Lines and columns count from 1. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  /** For places that have no line: a key path such as `objects[2].radius`, or a byte offset. */
  at?: string;
}

/** Prefixes a cause with its place: `scene.json:4:12: objects[0].radius: must be above 0`. */
export function describeAt({ file, line, column, at }: Place, cause: string): string {
  const position = [file, line, column].filter((part) => part !== undefined).join(':');
  return [position, at, cause].filter(Boolean).join(': ');
}

/** A file, scene or setting is at fault. The command line exits 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    super(describeAt(place, reason));
  }
}

/** The adapter is missing, lost or too small for the scene. The command line exits 3. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';
}

/** Says that a name is unknown, with the known name that is nearest, or all of them if none is near. */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const fault = `unknown ${kind} "${name}"`;
  if (known.length === 0) return fault;
  const nearest = closest(name.toLowerCase(), known);
  const isNear = distance(name.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, name.length / 3);
  return isNear ? `${fault}; did you mean "${nearest}"?` : `${fault}; use one of ${known.slice(0, 24).join(', ')}`;
}
