import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

/** Each target reads its inputs from `first` until `end`, or until it has had its `seconds` of processor time. */
export interface Plan {
  /** All, if absent. */
  targets?: string[];
  /** First reads the seeds whole. One that is refused would test nothing but its first error. */
  checksSeeds?: boolean;
  first: number;
  end: number;
  seconds: number;
}

export interface Note {
  target: string;
  index: number;
  seconds: number;
  done?: boolean;
  refused?: boolean;
  fault?: string;
}

const CHILD = fileURLToPath(new URL('child.ts', import.meta.url));

/** A fault is anything but a result or an InputError. One that kills the process ends the run. */
export async function fuzz(plan: Plan) {
  const child = spawn(process.execPath, ['--import', 'tsx', CHILD, JSON.stringify(plan)], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const complaints = text(child.stderr);
  const exited = new Promise((resolve) => child.on('close', resolve));
  const tally = { read: 0, refused: 0, faults: [] as Note[] };
  let last: Note | undefined;
  for await (const line of createInterface(child.stdio[3])) {
    last = JSON.parse(line);
    if (last.fault) tally.faults.push(last);
    else if (last.done) tally[last.refused ? 'refused' : 'read']++;
  }
  if ((await exited) !== 0)
    tally.faults.push({ ...last, fault: `the process ended: ${(await complaints).slice(-2000)}` });
  return { ...tally, last };
}
