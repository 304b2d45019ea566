// A thread does not inherit the loader that reads TypeScript, so it starts in JavaScript.

import { register } from 'node:module';
import { workerData as port } from 'node:worker_threads';
import { expose } from 'comlink';

register('./strip-types.mjs', import.meta.url);
const { BandWorker } = await import('../cpu/worker.ts');
expose(new BandWorker(), port);
