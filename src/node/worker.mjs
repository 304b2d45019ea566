// A thread does not inherit the loader that reads TypeScript, so it starts in JavaScript.

import { workerData as port } from 'node:worker_threads';
import { expose } from 'comlink';
import { register } from 'tsx/esm/api';

register({ tsconfig: false });
const { BandWorker } = await import('../cpu/worker.ts');
expose(new BandWorker(), port);
