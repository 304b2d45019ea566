import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

// The system's own high-water mark starts from the parent's, so a thread watches instead.
const WATCH = `
  const { workerData: peak } = require('node:worker_threads');
  setInterval(() => { peak[0] = Math.max(peak[0], process.memoryUsage.rss()); }, 2);
`;

/** The process's size in bytes, before some work and at its largest. */
export async function memoryDuring(work: () => Promise<unknown>): Promise<{ before: number; peak: number }> {
  const peak = new Float64Array(new SharedArrayBuffer(8));
  const watcher = new Worker(WATCH, { eval: true, execArgv: [], workerData: peak });
  try {
    await once(watcher, 'online');
    const before = process.memoryUsage.rss();
    await work();
    return { before, peak: Math.max(peak[0], process.memoryUsage.rss()) };
  } finally {
    await watcher.terminate();
  }
}
