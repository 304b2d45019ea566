import { availableParallelism, cpus } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { DeviceError, InputError } from '../src/errors.ts';
import { adapterName } from '../src/platform.ts';
import { measure, type Result } from '../src/viewer/check/race/measure.ts';
import { requestAdapter } from './device.ts';
import { describe, HEADING } from './report.ts';
import { SUITES } from './suites.ts';

interface Flags {
  only: string;
  rounds: number;
  json?: boolean;
  profile?: boolean;
  counts?: boolean;
  alone?: boolean;
  tiny?: boolean;
}

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

async function main({ only, rounds, json = false, profile, counts, alone, tiny = false }: Flags): Promise<void> {
  const notes = new Set<string>();
  const all = Object.entries(SUITES).flatMap(([suite, casesOf]) =>
    casesOf({ tiny, note: (text) => notes.add(text) }).map((job) => ({ ...job, name: `${suite}/${job.name}` })),
  );
  const long = all.filter((job) => job.long).map(({ name }) => name);
  if (!only) notes.add(`Long cases are left out: choose ${long.join(', ')} with --only.`);
  for (const note of notes) console.error(note);
  const chosen = all.filter((job) => (only ? job.name.includes(only) : !job.long));
  if (chosen.length === 0) {
    throw new InputError(`matches none of ${all.map(({ name }) => name).join(', ')}`, { at: '--only' });
  }

  const adapter = adapterName((await requestAdapter()).info);
  const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  if (!json) console.log(`${adapter}\n${machine}\nRounds: ${rounds}${tiny ? ', at tiny sizes' : ''}\n\n${HEADING}`);
  const results: Result[] = [];
  for (const job of chosen) {
    if (json) console.error(job.name);
    const result = await measure(alone ? { ...job, entrants: job.entrants.slice(0, 1) } : job, rounds, {
      profile,
      counts,
    });
    results.push(result);
    if (!json) console.log(describe(result));
  }
  if (json) console.log(JSON.stringify({ adapter, machine, rounds, tiny, notes: [...notes], results }));
  if (results.some(({ peers }) => peers.some(({ check }) => !check.pass))) process.exitCode = 1;
}

const command = new Command('npm run bench --')
  .description('Measures twinray against its peers. TWINRAY_ADAPTER chooses the adapter.')
  .option('--only <name>', 'run the cases whose names contain this', '')
  .option('--rounds <n>', 'timed runs of each side', parseRounds, 7)
  .option('--profile', "show twinray's time by pass")
  .option('--counts', "show twinray's work in figures that hold on any machine")
  .option('--alone', 'leave out the peers and the checks')
  .option('--json', 'print one JSON object')
  .option('--tiny', 'use small pictures and meshes, to try the benchmark itself')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2));

try {
  await main(command.parse().opts<Flags>());
} catch (error) {
  if (!(error instanceof InputError || error instanceof DeviceError)) throw error;
  console.error(error.message);
  process.exitCode = error instanceof InputError ? 2 : 3;
}
