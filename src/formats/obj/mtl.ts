import { InputError } from '../../errors.ts';
import type { ReadContext } from '../models.ts';
import { Scanner } from '../scanner.ts';
import { decodeNarrow } from '../text.ts';
import { type MapStatement, parseMap } from './maps.ts';

/** What one `newmtl` says, by keywords in lower case. */
export interface Definition {
  readonly numbers: Map<string, number[]>;
  readonly maps: Map<string, MapStatement>;
  /** Blender writes its own material into the classic keys, with other meanings. */
  readonly isBlender: boolean;
}

const NUMERIC_KEYS = new Set(['ka', 'kd', 'ks', 'ke', 'tf', 'ns', 'ni', 'd', 'tr', 'illum', 'pr', 'pm']);
const MAP_KEY = /^(map_\w+|bump|norm)$/;

/** Reads the files that `mtllib` statements name. One that cannot be read is a warning. */
export async function readLibraries(
  statements: Iterable<string>,
  context: ReadContext,
): Promise<{ definitions: Map<string, Definition>; isComplete: boolean }> {
  const definitions = new Map<string, Definition>();
  let isComplete = true;
  // A statement may name several files, and a name may hold spaces, bare, quoted or escaped.
  const paths = [...statements].flatMap((names) => names.replace(/"|\\(?= )/g, '').split(/(?<=\.mtl)\s+/i));
  for (const path of new Set(paths.filter(Boolean))) {
    try {
      for (const [name, definition] of readMtl(await context.readBeside(path), path)) definitions.set(name, definition);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.warn(`${error.message}; using the default material`);
      isComplete = false;
    }
  }
  return { definitions, isComplete };
}

/** `path` is the file's as the model names it. The paths of maps come out relative to the model too. */
function readMtl(bytes: Uint8Array, path: string): Map<string, Definition> {
  const scanner = new Scanner(bytes, path);
  const isBlender = /^#\s*Blender/i.test(decodeNarrow(scanner.bytes.subarray(0, 32)));
  const folder = path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const all = new Map<string, Definition>();
  let current: Definition | undefined;
  for (; !scanner.done; scanner.nextLine()) {
    const keyword = scanner.keyword();
    if (keyword === 'newmtl') {
      current = { numbers: new Map(), maps: new Map(), isBlender };
      all.set(scanner.rest(), current);
    } else if (NUMERIC_KEYS.has(keyword)) {
      // Words such as "xyz" and "-halo" are passed over.
      const words = scanner.rest().replaceAll(',', '.').split(' ');
      const values = words.map((word) => Math.max(Number.parseFloat(word), 0)).filter(Number.isFinite);
      if (values.length > 0) current?.numbers.set(keyword, values);
    } else if (MAP_KEY.test(keyword)) {
      const map = parseMap(scanner.verbatim(), folder);
      if (map) current?.maps.set(keyword, map);
    }
  }
  return all;
}
