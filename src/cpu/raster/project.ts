// Carries an instance's triangles into clip space, and drops those that cannot touch the band.

import { mat4d } from 'wgpu-matrix';
import type { Band } from '../../backend.ts';
import { cornersOf } from '../../geometry/bounds.ts';
import type { Matrix } from '../../geometry/matrix.ts';
import type { Frame, Instance, Level } from '../../prepare/prepared.ts';
import type { Clip } from './screen.ts';

/** Calls `visit` for each triangle that may show, in order. */
export function project(
  frame: Frame,
  band: Band,
  instance: Instance,
  { firstTriangle, triangles, vertices }: Level,
  visit: (triangle: number, corners: Clip[]) => void,
): void {
  const { positions, allIndices: indices, bounds } = frame.meshes[instance.mesh];
  const toClip = mat4d.multiply(frame.camera.toClip, instance.toWorld);
  const window = windowOf(frame, band);
  if (sidesOutside(toClip, Float32Array.from(cornersOf(bounds).flat()), window).reduce((a, b) => a & b)) return;

  const outside = sidesOutside(toClip, positions.subarray(0, 3 * vertices), window);
  for (let triangle = firstTriangle; triangle < firstTriangle + triangles; triangle++) {
    const a = indices[3 * triangle];
    const b = indices[3 * triangle + 1];
    const c = indices[3 * triangle + 2];
    if (outside[a] & outside[b] & outside[c]) continue;
    visit(triangle, [clipOf(toClip, positions, a), clipOf(toClip, positions, b), clipOf(toClip, positions, c)]);
  }
}

function clipOf(m: Matrix, positions: Float32Array, vertex: number): Clip {
  const x = positions[3 * vertex];
  const y = positions[3 * vertex + 1];
  const z = positions[3 * vertex + 2];
  return {
    x: m[0] * x + m[4] * y + m[8] * z + m[12],
    y: m[1] * x + m[5] * y + m[9] * z + m[13],
    z: m[2] * x + m[6] * y + m[10] * z + m[14],
    w: m[3] * x + m[7] * y + m[11] * z + m[15],
  };
}

/** In pixels from the picture's centre. */
type Window = Record<'left' | 'right' | 'top' | 'bottom', number>;

/** The band, with a margin for snapping. */
function windowOf({ settings: { size } }: Frame, band: Band): Window {
  const margin = 0.25;
  const right = size[0] / 2 + margin;
  const top = band.top - size[1] / 2;
  return { left: -right, right, top: top - margin, bottom: top + band.height + margin };
}

/** For each vertex, a bit for each side of the window that it is outside. */
function sidesOutside(toClip: Matrix, positions: Float32Array, { left, right, top, bottom }: Window): Uint8Array {
  const sides = new Uint8Array(positions.length / 3);
  for (let vertex = 0; vertex < sides.length; vertex++) {
    const { x, y, w } = clipOf(toClip, positions, vertex);
    sides[vertex] = (x < left * w ? 1 : 0) | (x > right * w ? 2 : 0) | (y < top * w ? 4 : 0) | (y > bottom * w ? 8 : 0);
  }
  return sides;
}
