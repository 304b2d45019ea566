// A thread beside the reader, which may be too busy to notice that it has passed a cap.

import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

const { deadline, mostBytes } = workerData;

function stop(cause) {
  writeSync(2, `${cause}\n`);
  process.kill(process.pid, 'SIGKILL');
}

setInterval(() => {
  if (process.cpuUsage().user > deadline[0]) stop('it takes too long');
  if (process.memoryUsage.rss() > mostBytes) stop('it takes too much memory');
}, 50);
