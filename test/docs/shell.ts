// Runs one line of a shell example. Flags that make it small go after its own, which are still checked.

import { existsSync, readdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse } from 'shell-quote';
import { expect, onTestFinished, vi } from 'vitest';
import * as server from '../../src/cli/view/server.ts';
import { twinray } from '../support/cli.ts';
import { enterFolder } from './folder.ts';
import { read } from './pages.ts';
import { TINY } from './tiny.ts';

const { scripts } = JSON.parse(read('package.json'));

const SOLVER = `--patches ${TINY.patches} --patch-rays ${TINY.patchRays} --residual ${TINY.residual}`;
const PICTURE = `--size ${TINY.size} --samples ${TINY.samples} --shadow-size ${TINY.shadowSize} ${SOLVER}`;
/** It makes no renderer, so it does not get the shared twin. */
const BENCH_CASE = 'build/knot-20k-one-thread';
const BENCH = `--tiny --alone --rounds 1 --only ${BENCH_CASE}`;

/** Without its comment and the variables in front. `FOLDER/*.EXTENSION` stands for the first two such files. */
function wordsOf(line: string): string[] {
  return parse(line.replace(/^([A-Z_]+=\S+ )+/, '')).flatMap((word) => {
    if (typeof word === 'string') return word;
    if ('comment' in word) return [];
    const [, folder, extension] = /^(.+)\/\*(\.\w+)$/.exec(word.pattern) ?? [];
    if (!folder) throw new Error(`only plain words can be run: ${line}`);
    const names = readdirSync(folder).filter((name) => name.endsWith(extension));
    return names.slice(0, 2).map((name) => `${folder}/${name}`);
  });
}

/** The TypeScript file that a command starts, and its arguments. An npm script is looked up in package.json. */
function programOf(words: string[]): string[] {
  const [, args] = /^(?:npx )?twinray (.*)/s.exec(words.join(' ')) ?? [];
  if (args) return ['src/cli/main.ts', ...words.slice(words.indexOf('twinray') + 1)];
  const [name, ...rest] = words[0] === 'npm' ? words.slice(1).filter((word) => !['run', '-s'].includes(word)) : [];
  const script = scripts[name]?.split('--import tsx ')[1]?.split(' ') ?? [];
  return rest.length === 0 || rest[0] === '--' ? [...script, ...rest.slice(1)] : [];
}

export async function runLine(line: string): Promise<void> {
  const [file, ...args] = programOf(wordsOf(line));
  if (file === 'bench/main.ts') return runBench(args);
  if (file !== 'src/cli/main.ts') throw new Error('no test runs this line; teach shell.ts, or list it in elsewhere.ts');
  enterFolder();
  await (args[0] === 'view' ? runViewer(args) : runCommand(args));
}

/** `$ COMMAND`, and then the error that it gives. */
export async function runRefusal(block: string): Promise<void> {
  const [command, ...message] = block.split('\n');
  const [, ...args] = programOf(wordsOf(command.replace(/^\$ /, '')));
  enterFolder();
  expect(await twinray(...args)).toMatchObject({ status: 2, err: message.join('\n') });
}

function smallFlags(args: string[]): string {
  const frames = args.includes('--turntable') || args.includes('--frames') ? ' --frames 0-1' : '';
  if (args[0] === 'render') return `${PICTURE} --device cpu${frames}`;
  if (args[0] === 'export') return `${SOLVER} --device cpu`;
  if (args[0] === 'probe') return `--shadow-size ${TINY.shadowSize} --device cpu`;
  // It needs the GPU, and the fewer shaders that has to compile, the better.
  return args[0] === 'compare' && !args[1].endsWith('.png') ? `${PICTURE} --no-shadows --bounces 0` : '';
}

async function runCommand(args: string[]): Promise<void> {
  const { status, out, err } = await twinray(...args, ...wordsOf(smallFlags(args)));
  expect(status, `${out}\n${err}`).toBe(0);
  expect(err).not.toContain('warning');
  const output = args.includes('-o') ? args[args.indexOf('-o') + 1] : undefined;
  if (!output) expect(out).not.toBe('');
  else if (/[%{]/.test(output)) expect(readdirSync(dirname(output))).not.toEqual([]);
  else expect(existsSync(output)).toBe(true);
}

async function runViewer(args: string[]): Promise<void> {
  const serve = vi.spyOn(server, 'serveViewer');
  onTestFinished(() => serve.mockRestore());
  const { status, out, err } = await twinray(...args, '--port', '0');
  expect(status, err).toBe(0);
  const { address, close } = await serve.mock.results[0].value;
  onTestFinished(close);
  expect(out).toContain(address);
  expect(await (await fetch(address)).text()).toContain('<title>twinray');
}

let benches = 0;

/** In this process, since loading the peers takes longer than the case. The query makes the script run anew. */
async function runBench(args: string[]): Promise<void> {
  const { argv } = process;
  const [log, notes] = (['log', 'error'] as const).map((name) => vi.spyOn(console, name).mockImplementation(() => {}));
  onTestFinished(() => {
    process.argv = argv;
    for (const spy of [log, notes]) spy.mockRestore();
  });
  process.argv = [argv[0], 'bench/main.ts', ...args, ...wordsOf(BENCH)];
  await import(`${resolve('bench/main.ts')}?run=${benches++}`);
  expect(log.mock.calls.join('\n'), notes.mock.calls.join('\n')).toContain(BENCH_CASE);
}
