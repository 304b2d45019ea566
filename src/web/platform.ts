import type { Platform } from '../platform.ts';
import { adapterAdvice, findAdapter } from './adapter.ts';
import { files } from './files.ts';
import { loadShaders } from './shaders.ts';
import { workers } from './workers.ts';

export const platform: Platform = {
  findAdapter,
  adapterAdvice,
  loadShaders,
  waitForDevice: (work) => work,
  files,
  workers,
};
