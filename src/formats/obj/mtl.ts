import { InputError } from '../../errors.ts';
import { clamp, type Vec3 } from '../../geometry/vec3.ts';
import type { Material } from '../../scene/schema/materials.ts';
import type { ReadContext } from '../models.ts';
import { Scanner } from './scanner.ts';

const NUMERIC_KEYS = new Set(['kd', 'ks', 'ke', 'ns', 'ni', 'd', 'tr', 'illum']);
const MIRROR_ILLUMS = [3, 5, 8];
const GLASS_ILLUMS = [6, 7];

type Statements = Map<string, number[]>;

/** Reads the files that `mtllib` statements name. One that cannot be read is a warning. */
export async function readLibraries(
  statements: Iterable<string>,
  context: ReadContext,
): Promise<{ materials: Map<string, Material>; isComplete: boolean }> {
  const materials = new Map<string, Material>();
  let isComplete = true;
  // A statement may name several files, and a name may hold spaces.
  for (const path of [...statements].flatMap((names) => names.split(/(?<=\.mtl) /i))) {
    try {
      for (const [name, material] of readMtl(await context.readBeside(path), path)) materials.set(name, material);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.warn(`${error.message}; using the default material`);
      isComplete = false;
    }
  }
  return { materials, isComplete };
}

export function readMtl(bytes: Uint8Array, file: string): Map<string, Material> {
  const all = new Map<string, Statements>();
  let current: Statements = new Map();
  for (const scanner = new Scanner(bytes, file); !scanner.done; scanner.nextLine()) {
    const keyword = scanner.keyword();
    if (keyword === 'newmtl') {
      current = new Map();
      all.set(scanner.rest(), current);
    } else if (NUMERIC_KEYS.has(keyword)) {
      // Words such as "xyz" and "-halo" are passed over.
      const values = scanner.rest().replaceAll(',', '.').split(' ').map(Number.parseFloat).filter(Number.isFinite);
      if (values.length > 0)
        current.set(
          keyword,
          values.map((value) => Math.max(value, 0)),
        );
    }
  }
  return new Map([...all].map(([name, statements]) => [name, toMaterial(statements)]));
}

function toMaterial(statements: Statements): Material {
  const number = (key: string): number | undefined => statements.get(key)?.[0];
  const color = (key: string): Vec3 | undefined => {
    const values = statements.get(key);
    return values && [values[0], values[1] ?? values[0], values[2] ?? values[0]];
  };
  const illum = number('illum') ?? 2;
  const [diffuse, specular, emission] = ['kd', 'ks', 'ke'].map(color);
  const ior = clamp(number('ni') ?? 1.5, 0.1, 10);
  if (GLASS_ILLUMS.includes(illum)) return { color: 1, transmission: 1, ior };

  const opacity = clamp(number('d') ?? 1 - (number('tr') ?? 0), 0, 1);
  const isGlossy = illum >= 2 && specular?.some(Boolean);
  return {
    model: isGlossy ? 'blinn' : 'lambert',
    ...(diffuse && { color: diffuse }),
    ...(emission?.some(Boolean) && { emission }),
    ...(opacity < 1 && { opacity }),
    ...(isGlossy && { specular, shininess: clamp(number('ns') ?? 50, 1, 1e6) }),
    ...(isGlossy && MIRROR_ILLUMS.includes(illum) && { mirror: specular, specular: 0.04 }),
  };
}
