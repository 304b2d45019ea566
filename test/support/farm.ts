// A Redis server of our own on loopback, and twinray processes around it. The benchmark uses it too.

import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../../src/node/root.ts';

export class Started {
  readonly child: ChildProcess;
  /** Its exit status, or the signal that ended it. */
  readonly ended: Promise<number | string>;
  out = '';
  err = '';
  private running = true;

  constructor(command: string, args: string[], options: { cwd: string; env?: NodeJS.ProcessEnv }) {
    this.child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    this.child.stdout?.on('data', (text) => (this.out += text));
    this.child.stderr?.on('data', (text) => (this.err += text));
    this.child.on('error', (error) => (this.err += error.message));
    this.ended = new Promise((done) =>
      this.child.on('close', (status, signal) => {
        this.running = false;
        done(status ?? String(signal));
      }),
    );
  }

  async says(words: RegExp): Promise<this> {
    await until(() => !this.running || words.test(this.out + this.err));
    if (!words.test(this.out + this.err)) throw new Error(`it ended without ${words}: ${this.out}${this.err}`);
    return this;
  }

  stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | string> {
    this.child.kill(signal);
    return this.ended;
  }
}

export async function until(holds: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 90_000; !(await holds()); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`it never came true: ${holds}`);
  }
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** It keeps nothing on disk. */
export function startRedis(port: number, ...more: string[]): Promise<Started> {
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--appendonly', 'no', ...more];
  return new Started('redis-server', args, { cwd: tmpdir() }).says(/Ready to accept connections/);
}

export const startTwinray = (args: string[], env: NodeJS.ProcessEnv = {}, nodeFlags: string[] = []): Started =>
  new Started(process.execPath, ['--import', 'tsx', ...nodeFlags, 'src/cli/main.ts', ...args], {
    cwd: ROOT,
    env: { ...process.env, ...env },
  });

export const startWorker = (url: string, flags: string[] = [], env?: NodeJS.ProcessEnv): Promise<Started> =>
  startTwinray(['worker', '--queue', url, ...flags], env).says(/^Worker /m);
