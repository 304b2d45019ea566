import { workerData as port } from 'node:worker_threads';
import { expose } from 'comlink';
// The default method is loaded at once, while the main thread is still preparing the frame.
import '../cpu/raster/raster.ts';
import { BandWorker } from '../cpu/worker.ts';

expose(new BandWorker(), port);
