// Feeds inputs to readers. It notes each before it starts, so that its parent knows which one killed it.

import { writeSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../src/errors.ts';
import type { Note, Plan } from './campaign.ts';
import { inputOf, TARGETS } from './targets.ts';

/** Processor time, which a busy machine does not stretch. */
const MOST_MICROSECONDS = 5e6;
const MOST_BYTES = 2 ** 30;
/** Room that is asked for and not touched is no part of the process's size, so it is counted apart. */
const MOST_BUFFER_BYTES = 2 ** 28;

const { targets = Object.keys(TARGETS), checksSeeds, first, end, seconds }: Plan = JSON.parse(process.argv[2]);
const deadline = new Float64Array(new SharedArrayBuffer(8)).fill(Infinity);
const workerData = { deadline, mostBytes: MOST_BYTES };
new Worker(new URL('watchdog.mjs', import.meta.url), { workerData, execArgv: [] }).unref();

const note = (fields: Note) => writeSync(3, `${JSON.stringify(fields)}\n`);
const now = () => process.cpuUsage().user;

async function outcomeOf(read: () => unknown): Promise<Pick<Note, 'refused' | 'fault'>> {
  const before = getHeapStatistics().external_memory;
  deadline[0] = now() + MOST_MICROSECONDS;
  let outcome = {};
  try {
    await read();
  } catch (error) {
    outcome = error instanceof InputError ? { refused: true } : { fault: String(error?.stack ?? error) };
  }
  deadline[0] = Infinity;
  return getHeapStatistics().external_memory - before > MOST_BUFFER_BYTES
    ? { fault: 'it asks for too much memory' }
    : outcome;
}

for (const target of targets) {
  const { seeds: makeSeeds, read } = TARGETS[target];
  const seeds = await makeSeeds();
  if (checksSeeds) for (const seed of seeds) await read(await seed());
  const start = now();
  for (let index = first; index < end && now() - start < 1e6 * seconds; index++) {
    const input = await inputOf(seeds, index);
    const elapsed = () => (now() - start) / 1e6;
    note({ target, index, seconds: elapsed() });
    note({ target, index, done: true, ...(await outcomeOf(() => read(input))), seconds: elapsed() });
  }
}
