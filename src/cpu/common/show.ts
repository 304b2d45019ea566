import { splat, type Vec3 } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { type Surface, uvAt } from './surface.ts';

/** The raw values of the depth, normal, id and uv views. Each method counts its own cost. */
export function shownValue(frame: Frame, surface: Surface, depth: number): Vec3 {
  switch (frame.settings.show) {
    case 'normal':
      return surface.normal;
    case 'id':
      return splat(surface.triangle.instance + 1);
    case 'uv':
      return [...uvAt(frame, surface), 0];
    default:
      return splat(depth);
  }
}
