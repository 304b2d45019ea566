import { cornersOf, isEmpty } from '../../geometry/bounds.ts';
import { transformPoint } from '../../geometry/matrix.ts';
import { mix, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import { flatten, type Placed } from '../../prepare/flatten.ts';
import { layOut } from '../../prepare/layout.ts';
import { memoLast } from '../../prepare/memo.ts';
import { sceneAt } from '../../scene/motion.ts';
import type { Scene } from '../../scene/scene.ts';
import { preparer, project } from '../camera.ts';
import { type Path, pathOf, startsWith } from '../paths.ts';
import { outermostSolid } from './outline.ts';

const SVG = 'http://www.w3.org/2000/svg';
/** The share of each edge that is drawn at either end. Corners alone hide little of the picture. */
const ARM = 0.12;

/** Draws the corners of an object's box over the picture. */
export class Marker {
  readonly element = document.createElementNS(SVG, 'svg');
  private readonly lines = this.element.appendChild(document.createElementNS(SVG, 'path'));
  private scene: Scene = {};
  /** Its arguments are all that the box depends on, so orbiting does not measure it again. */
  private readonly corners = memoLast((path: Path, ..._causes: unknown[]) => boxOf(this.scene, path));

  constructor() {
    this.element.id = 'selection-box';
    this.element.setAttribute('viewBox', '0 0 1 1');
    this.element.setAttribute('preserveAspectRatio', 'none');
  }

  refresh(scene: Scene, path?: Path): void {
    this.scene = scene;
    const { objects, animation, assets, render } = scene;
    const corners = path?.[0] === 'objects' ? this.corners(path, objects, animation, assets, render?.time) : [];
    const arms = corners.flatMap((corner, i) => {
      const from = project(scene, corner);
      return [1, 2, 4].map((axis) => segment(from, project(scene, mix(corner, corners[i ^ axis], ARM))));
    });
    this.lines.setAttribute('d', arms.join(''));
  }
}

const segment = (from?: Vec2, to?: Vec2): string => (from && to ? `M${from.join()}L${to.join()}` : '');

/** A single mesh gets a box that turns with it. A part of a csg gets that of the whole. */
function boxOf(scene: Scene, path: Path): Vec3[] {
  const whole = outermostSolid(scene, path);
  const belongs = (part: Placed): boolean =>
    startsWith(pathOf(part.path), whole) || startsWith(whole, pathOf(part.path));
  const surfaces = preparer.contentsOf(scene).owners.filter(belongs);
  // Lines and points are not among those.
  const parts = surfaces.length > 0 ? surfaces : flatten(sceneAt(scene, scene.render?.time ?? 0)).filter(belongs);
  const { placements, meshes, bounds } = layOut(parts).layout;
  if (placements.length !== 1) return isEmpty(bounds) ? [] : cornersOf(bounds);
  return cornersOf(meshes[0].bounds).map((corner) => transformPoint(placements[0].matrix, corner));
}
