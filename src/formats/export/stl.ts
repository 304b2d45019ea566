import { InputError } from '../../errors.ts';
import { cross, normalize, sub, vec3At } from '../../geometry/vec3.ts';
import type { Files, Job } from './job.ts';
import { checkSize, piecesOf, transformed } from './pieces.ts';

const COUNT_AT = 80;
const FACET_BYTES = 50;

/** Binary STL: bare triangles. */
export function writeStl({ placed, name, warn }: Job): Files {
  checkSize(placed);
  const count = placed.reduce((sum, { mesh }) => sum + mesh.indices.length / 3, 0);
  if (count === 0) throw new InputError('STL holds only triangles, and there are none; use glb or obj');
  const bytes = new Uint8Array(COUNT_AT + 4 + FACET_BYTES * count);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('Binary STL from twinray'));
  view.setUint32(COUNT_AT, count, true);

  let at = COUNT_AT + 4;
  for (const { mesh, matrix, path } of placed) {
    if (mesh.lines?.length || mesh.points?.length) warn('STL holds no lines or points; they are left out');
    if (mesh.indices.length === 0) continue;
    const { positions, indices } = transformed({ ...piecesOf(mesh, path)[0], normals: undefined }, matrix);
    for (let corner = 0; corner < indices.length; corner += 3, at += FACET_BYTES) {
      const [a, b, c] = [0, 1, 2].map((k) => vec3At(positions, indices[corner + k]));
      const numbers = [...normalize(cross(sub(b, a), sub(c, a))), ...a, ...b, ...c];
      for (let i = 0; i < numbers.length; i++) view.setFloat32(at + 4 * i, numbers[i], true);
    }
  }
  return { [`${name}.stl`]: bytes };
}
