import type { Platform } from '../platform.ts';
import { adapterAdvice, findAdapter } from './adapter.ts';
import { files } from './files.ts';
import { workers } from './workers.ts';

export const platform: Platform = {
  findAdapter,
  adapterAdvice,
  // A page that draws on the twin never downloads them.
  loadShaders: async () => (await import('./shaders.ts')).loadShaders(),
  waitForDevice: (work) => work,
  files,
  workers,
};
