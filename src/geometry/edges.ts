import { cross, dot, normalize, sub, type Vec3, vec3At } from './vec3.ts';
import { weld } from './weld.ts';

/** A mesh's edges, each once, as pairs of vertices. Those between two faces that fold by less than `degrees` are left out. */
export function edgesOf(positions: Float32Array, indices: Uint32Array, degrees: number): Uint32Array {
  const welded = weld(positions);
  const flattest = Math.cos((degrees * Math.PI) / 180);
  const next = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
  const endsOf = (corner: number): [number, number] => [welded[indices[corner]], welded[indices[next(corner)]]];
  const normalAt = (corner: number): Vec3 => {
    const [a, b, c] = [corner, next(corner), next(next(corner))].map((at) => vec3At(positions, indices[at]));
    return normalize(cross(sub(b, a), sub(c, a)));
  };

  // An edge is named by the corner that starts it, and found through a list at its lower vertex.
  const heads = new Int32Array(welded.length).fill(-1);
  const links = new Int32Array(indices.length);
  const kept = new Uint8Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const [from, to] = endsOf(corner);
    if (from === to) continue;
    const [low, high] = from < to ? [from, to] : [to, from];
    let twin = heads[low];
    while (twin >= 0 && !endsOf(twin).includes(high)) twin = links[twin];
    if (twin < 0) {
      [links[corner], heads[low], kept[corner]] = [heads[low], corner, 1];
    } else if (degrees > 0) {
      const woundAlike = endsOf(twin)[0] === to;
      kept[twin] = Number(dot(normalAt(twin), normalAt(corner)) * (woundAlike ? 1 : -1) <= flattest);
    }
  }

  const ends = new Uint32Array(2 * kept.reduce((sum, one) => sum + one, 0));
  for (let corner = 0, at = 0; corner < kept.length; corner++) {
    if (kept[corner]) [ends[at++], ends[at++]] = endsOf(corner);
  }
  return ends;
}
