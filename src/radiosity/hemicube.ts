// Form factors by the hemicube of Cohen and Greenberg: the rasteriser draws which side each direction meets.

import type { Backend } from '../backend.ts';
import { frameAround } from '../cpu/common/warps.ts';
import { EMPTY_BOUNDS } from '../geometry/bounds.ts';
import { hashOf } from '../geometry/random.ts';
import { add, addScaled, cross, negate, scale, type Vec3, ZERO } from '../geometry/vec3.ts';
import { prepareCamera } from '../prepare/camera.ts';
import type { ResolvedCamera } from '../prepare/framing.ts';
import { memoLast } from '../prepare/memo.ts';
import type { Frame } from '../prepare/prepared.ts';
import { cameraSchema } from '../scene/schema/camera.ts';
import type { Side } from './sides.ts';

const PLAIN_CAMERA = cameraSchema.parse({});
/** As a share of the scene's size: how far the eye is above its patch, and how near it sees. */
const LIFT = 1e-5;

/** Each pixel's form factor, row by row from the top. A side face is half as high as the top one. */
export const deltaFormFactors = memoLast((size: number): { top: Float64Array; side: Float64Array } => {
  const pixel = 2 / size;
  const face = (rows: number, cosine: (y: number) => number): Float64Array =>
    new Float64Array(size * rows).map((_, index) => {
      const x = ((index % size) + 0.5) * pixel - 1;
      const y = 1 - (Math.floor(index / size) + 0.5) * pixel;
      return (cosine(y) * pixel * pixel) / (Math.PI * (1 + x * x + y * y) ** 2);
    });
  return { top: face(size, () => 1), side: face(size / 2, (y) => y) };
});

/** The share of a side's light that reaches each other side, by index. `reach` is the scene's size. */
export async function formFactorsOf(
  backend: Backend,
  frame: Frame,
  from: Side,
  reach: number,
): Promise<Map<number, number>> {
  const size = frame.settings.hemicube;
  const { position, faceNormal } = from.patch.lookout;
  const normal = from.back ? negate(faceNormal) : faceNormal;
  const eye = addScaled(position, normal, LIFT * reach);
  // Each hemicube has a turn of its own, or their aliasing would line up in bands.
  const turn = (2 * Math.PI * hashOf(from.index, frame.settings.seed)) / 2 ** 32;
  const [u, v] = frameAround(normal);
  const across = addScaled(scale(u, Math.cos(turn)), v, Math.sin(turn));

  const factors = new Map<number, number>();
  const look = async (forward: Vec3, up: Vec3, weights: Float64Array): Promise<void> => {
    const rows = weights.length / size;
    const camera: ResolvedCamera = {
      ...PLAIN_CAMERA,
      position: eye,
      target: add(eye, scale(forward, reach)),
      up,
      height: 1,
      fov: (360 / Math.PI) * Math.atan(rows / size),
      shift: [0, rows < size ? 0.5 : 0],
      near: LIFT * reach,
      far: 2 * reach,
    };
    const settings = { ...frame.settings, method: 'raster', show: 'sides', size: [size, rows] } as const;
    const { image } = await backend.render(
      { ...frame, settings, camera: prepareCamera(camera, EMPTY_BOUNDS, rows, ZERO) },
      {},
    );
    for (const [pixel, weight] of weights.entries()) {
      const side = image.linear[4 * pixel] - 1;
      if (side >= 0) factors.set(side, (factors.get(side) ?? 0) + weight);
    }
  };

  const { top, side } = deltaFormFactors(size);
  await look(normal, across, top);
  for (const way of [across, cross(normal, across)]) {
    await look(way, normal, side);
    await look(negate(way), normal, side);
  }
  return factors;
}
