import { union } from '../geometry/bounds.ts';
import { durationOf } from '../scene/duration.ts';
import { sceneAt, withEachObject } from '../scene/motion.ts';
import type { Scene } from '../scene/scene.ts';
import { flatten } from './flatten.ts';
import { type Layout, layOut, type Placement } from './layout.ts';

/** A prime, so that they do not all fall on one phase of a repeating motion. */
const POSES = 7;
const MOVES = /\.(translate|rotate|scale|matrix)(\.[xyz]|\[\d+\])?$/;

/** Several poses of a scene at once, for a camera to frame. `written` is the scene's own layout. */
export function sweptLayout(scene: Scene, written: Layout): Layout {
  const animation = scene.animation?.filter(({ target }) => MOVES.test(target));
  const seconds = durationOf({ ...scene, animation });
  if (seconds === 0) return written;
  // What drifts without end could take up any amount of room.
  const keyed = withEachObject({ ...scene, animation }, (object) =>
    object.velocity ? { ...object, velocity: undefined } : object,
  );
  const poses = Array.from(
    { length: POSES + 1 },
    (_, i) => layOut(flatten(sceneAt(keyed, (seconds * i) / POSES))).layout,
  );
  return poses.reduce(joined);
}

function joined(a: Layout, b: Layout): Layout {
  const after = (meshes: number) => (placement: Placement) => ({ ...placement, mesh: placement.mesh + meshes });
  return {
    meshes: [...a.meshes, ...b.meshes],
    placements: [...a.placements, ...b.placements.map(after(a.meshes.length))],
    strokeMeshes: [...a.strokeMeshes, ...b.strokeMeshes],
    strokes: [...a.strokes, ...b.strokes.map(after(a.strokeMeshes.length))],
    bounds: union(a.bounds, b.bounds),
  };
}
