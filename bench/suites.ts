import type { Suite } from './suite.ts';
import { build } from './suites/build.ts';
import { cold } from './suites/cold.ts';
import { formula } from './suites/formula.ts';
import { load } from './suites/load.ts';
import { path } from './suites/path.ts';
import { queue } from './suites/queue.ts';
import { radiosity } from './suites/radiosity.ts';
import { raster } from './suites/raster.ts';
import { rays } from './suites/rays.ts';
import { scale } from './suites/scale.ts';
import { twin } from './suites/twin.ts';

export const SUITES: Record<string, Suite> = {
  raster,
  rays,
  path,
  radiosity,
  formula,
  build,
  twin,
  cold,
  load,
  queue,
  scale,
};
