import { expose } from 'comlink';
import { BandWorker } from '../cpu/worker.ts';

expose(new BandWorker());
