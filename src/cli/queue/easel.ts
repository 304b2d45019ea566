// A worker draws in a process of its own. Loading and preparing a scene can hold a thread for minutes, while the
// job's lock must be renewed every few seconds. And a driver that crashes then costs one attempt, not the worker.

import { type ChildProcess, fork } from 'node:child_process';
import { DeviceError, InputError } from '../../errors.ts';
import { FROM_SOURCES, ROOT } from '../../node/root.ts';
import type { Contents, Manifest } from './parcel.ts';
import type { Receipt, Task } from './protocol.ts';

const ENTRY = new URL(FROM_SOURCES ? './easel-process.ts' : './easel-process.js', import.meta.url);
/** How long a drawing may take to stop, before its process is ended and the prepared scenes are lost. */
const STOPPING_MS = 3000;

/** What the process does, one call at a time. */
export interface Calls {
  /** Gives the adapter's name. */
  start(device: Task['device']): Promise<string>;
  has(scene: string): Promise<boolean>;
  load(scene: string, manifest: Manifest, contents: Contents): Promise<void>;
  draw(task: Task): Promise<Omit<Receipt, 'worker'> & { pixels: Buffer }>;
}

export type Request = { name: keyof Calls; args: unknown[] } | 'stop';
export type Reply = { progress: number } | { value: unknown } | { fault: string; isInput: boolean };

export class Easel {
  /** The share of the drawing that is done. */
  progress = 0;
  private child?: ChildProcess;

  call<Name extends keyof Calls>(
    signal: AbortSignal,
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    signal.throwIfAborted();
    const child = this.child ?? this.start();
    return new Promise((resolve, reject) => {
      let deadline: NodeJS.Timeout | undefined;
      const stop = (): void => {
        child.send('stop' satisfies Request);
        deadline = setTimeout(() => child.kill('SIGKILL'), STOPPING_MS);
      };
      const stopListening = (): void => {
        clearTimeout(deadline);
        signal.removeEventListener('abort', stop);
        child.off('message', hear).off('close', mourn);
      };
      const mourn = (status: number | null, killer: string | null): void => {
        stopListening();
        reject(new DeviceError(`its drawing process ended with ${killer ?? `status ${status}`}`));
      };
      const hear = (reply: Reply): void => {
        if ('progress' in reply) {
          this.progress = reply.progress;
          return;
        }
        stopListening();
        if ('fault' in reply) reject(reply.isInput ? new InputError(reply.fault) : new DeviceError(reply.fault));
        else resolve(reply.value as Awaited<ReturnType<Calls[Name]>>);
      };
      signal.addEventListener('abort', stop);
      child.on('message', hear).on('close', mourn);
      child.send({ name, args } satisfies Request);
    });
  }

  close(): void {
    this.child?.kill('SIGKILL');
  }

  private start(): ChildProcess {
    // In a checkout, the loader that Node's flags name is found from the package's folder.
    const child = fork(ENTRY, { serialization: 'advanced', cwd: ROOT });
    // A message to a process that has died is answered by `close`.
    child.on('error', () => {});
    child.on('close', () => {
      this.child = undefined;
    });
    this.child = child;
    return child;
  }
}
