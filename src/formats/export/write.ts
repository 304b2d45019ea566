import { InputError } from '../../errors.ts';
import { invertible } from '../../geometry/transform.ts';
import type { Placed } from '../../prepare/flatten.ts';
import { extensionOf } from '../names.ts';
import type { Exported, Job } from './job.ts';

const WRITERS = {
  glb: async (job: Job) => (await import('./glb.ts')).writeGlb(job),
  obj: async (job: Job) => (await import('./obj.ts')).writeObj(job),
  stl: async (job: Job) => (await import('./stl.ts')).writeStl(job),
};

export type ModelFormat = keyof typeof WRITERS;

function checkFormat(format: string, file?: string): ModelFormat {
  if (Object.hasOwn(WRITERS, format)) return format as ModelFormat;
  throw new InputError(`cannot export as "${format}"; use one of ${Object.keys(WRITERS).join(', ')}`, { file });
}

/** The format that a file's extension asks for. */
export const modelFormatOf = (file: string): ModelFormat => checkFormat(extensionOf(file), file);

/** Writes any list of placed meshes. What is scaled to no area is left out, as it is from a picture. */
export async function writeModel(
  meshes: readonly Placed[],
  format: ModelFormat,
  { name = 'scene', pictures }: Partial<Pick<Job, 'name' | 'pictures'>> = {},
): Promise<Exported> {
  const write = WRITERS[checkFormat(format)];
  const placed = meshes.flatMap((item) => {
    const { indices, lines, points } = item.mesh;
    if (!item.matrix.every((x) => Math.abs(x) < 1e18))
      throw new InputError('lies or reaches beyond 1e+18', { at: item.path });
    const matrix = invertible(item.matrix);
    return matrix && (indices.length || lines?.length || points?.length) ? [{ ...item, matrix }] : [];
  });
  if (placed.length === 0) throw new InputError('there is no geometry to export');
  const warnings = new Set<string>();
  const files = await write({ placed, pictures, name, warn: (message) => warnings.add(message) });
  return { files, warnings: [...warnings] };
}
