// A thread does not inherit the loader that reads TypeScript, so it starts in JavaScript.

import { register } from 'node:module';

register('./strip-types.mjs', import.meta.url);
await import('./worker.ts');
