// The `tiles` view: how many triangles touch each tile, hidden or not.

import type { Band, Stats } from '../../backend.ts';
import { splat } from '../../geometry/vec3.ts';
import { levelOf } from '../../prepare/levels.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { LOAD_TILE, tileRowsOf } from '../../prepare/tiles.ts';
import { addToFilm } from '../common/film.ts';
import { filmIndex, pixelsOf } from '../common/view.ts';
import type { CpuMethod } from '../method.ts';
import { project } from '../raster/project.ts';
import { tilesTouched } from './count.ts';

export class TileLoad implements CpuMethod<null> {
  prepare(): null {
    return null;
  }

  draw(frame: Frame, band: Band, film: Float64Array): Stats {
    const columns = Math.ceil(frame.settings.size[0] / LOAD_TILE);
    const rows = tileRowsOf(band);
    const loads = new Uint32Array(columns * rows.count);
    const loadIndex = (x: number, y: number): number => (y - rows.first) * columns + x;
    const whole = { top: LOAD_TILE * rows.first, height: LOAD_TILE * rows.count };
    const within = { low: [0, rows.first], high: [columns - 1, rows.first + rows.count - 1] } as const;
    for (const [index, instance] of frame.instances.entries()) {
      project(frame, whole, instance, levelOf(frame, index), (_, corners) => {
        for (const [x, y] of tilesTouched(frame, instance, corners, within)) loads[loadIndex(x, y)]++;
      });
    }
    for (const [x, y] of pixelsOf(frame, band)) {
      const load = loads[loadIndex(Math.floor(x / LOAD_TILE), Math.floor(y / LOAD_TILE))];
      addToFilm(film, filmIndex(frame, band, [x, y]), splat(load), 1);
    }
    return {};
  }
}
