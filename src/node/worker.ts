import { workerData as port } from 'node:worker_threads';
import { expose } from 'comlink';
import { BandWorker } from '../cpu/worker.ts';

expose(new BandWorker(), port);
