// Prints the most bytes by which the process grows while it loads the file named on the command line.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { load } from '../src/load.ts';

// The system's own high-water mark starts from the parent's, so a thread watches instead.
const WATCH = `
  const { workerData: peak } = require('node:worker_threads');
  setInterval(() => { peak[0] = Math.max(peak[0], process.memoryUsage.rss()); }, 2);
`;

const peak = new Float64Array(new SharedArrayBuffer(8));
const watcher = new Worker(WATCH, { eval: true, execArgv: [], workerData: peak });
await once(watcher, 'online');
const before = process.memoryUsage.rss();
await load(process.argv[2]);
console.log(Math.max(peak[0], process.memoryUsage.rss()) - before);
await watcher.terminate();
