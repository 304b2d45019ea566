// What a worker does with one job.

import type { Job } from 'bullmq';
import { DeviceError, InputError } from '../../errors.ts';
import { parseWith } from '../../scene/validate.ts';
import { digestOf } from '../frames/journal.ts';
import { VERSION } from '../version.ts';
import { getBlob, putBlob } from './blobs.ts';
import { type Connection, causeOf } from './connection.ts';
import type { Easel } from './easel.ts';
import { readManifest } from './parcel.ts';
import { KEYS, type Receipt, reasonFor, type Task, taskSchema } from './protocol.ts';
import { Recent } from './recent.ts';

const KEPT_FILE_BYTES = 2 ** 29;
const WATCH_MS = 500;

/** The job is not for this worker, and trying again would not change that. */
class Refusal extends DeviceError {}

export interface Identity {
  readonly name: string;
  readonly device: Task['device'];
}

export class Hand {
  /** With these at hand, a scene that was edited costs only the files that changed. */
  private readonly files = new Recent<Uint8Array>(KEPT_FILE_BYTES, (bytes) => bytes.length);

  constructor(
    private readonly connection: Connection,
    private readonly easel: Easel,
    private readonly self: Identity,
    private readonly leaving: AbortSignal,
  ) {}

  async take(job: Job): Promise<void> {
    const { address, bullmq } = this.connection;
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    this.easel.progress = 0;
    this.leaving.addEventListener('abort', abort);
    const watch = setInterval(() => this.tell(job).catch(abort), WATCH_MS);
    try {
      this.leaving.throwIfAborted();
      if (await this.isWanted(job)) await this.draw(this.accept(job), stop.signal);
    } catch (error) {
      if (!(await this.isWanted(job))) return;
      if (this.leaving.aborted || stop.signal.aborted) {
        await job.moveToWait(job.token);
        throw new bullmq.WaitingError();
      }
      const isOurs = error instanceof InputError || error instanceof DeviceError;
      const fault = isOurs ? error : new DeviceError(causeOf(address, error));
      console.error(`Failed at ${job.name}: ${fault.message}`);
      const isFinal = fault instanceof InputError || fault instanceof Refusal;
      throw new (isFinal ? bullmq.UnrecoverableError : Error)(reasonFor(fault, this.self.name));
    } finally {
      clearInterval(watch);
      this.leaving.removeEventListener('abort', abort);
    }
  }

  /** Not if its submitter has finished, stopped or died. */
  private async isWanted(job: Job): Promise<boolean> {
    return (await this.connection.redis.exists(KEYS.lease(String(job.data?.run)))) === 1;
  }

  /** Rejects if there is no one to tell. */
  private async tell(job: Job): Promise<void> {
    if (!(await this.isWanted(job))) throw new Error('the job is no longer wanted');
    await job.updateProgress(this.easel.progress);
  }

  private accept({ data }: Job): Task {
    if (data.version !== VERSION) {
      throw new Refusal(`it has twinray ${VERSION}, and refuses a job from twinray ${data.version}`);
    }
    const task = parseWith(taskSchema, data, 'job');
    const { device } = this.self;
    if (device === 'auto' || task.device === device) return task;
    if (task.device === 'auto') return { ...task, device };
    throw new Refusal(`it was started with --device ${device}, and refuses a job for --device ${task.device}`);
  }

  private async draw(task: Task, signal: AbortSignal): Promise<void> {
    const { redis } = this.connection;
    if (!(await this.easel.call(signal, 'has', task.scene))) await this.load(task, signal);
    const { pixels, ...drawn } = await this.easel.call(signal, 'draw', task);
    const receipt: Receipt = { ...drawn, worker: this.self.name };
    const key = KEYS.result(task.run, task.turn);
    try {
      await putBlob(redis, key, { bytes: pixels, label: JSON.stringify(receipt) }, task.keepMs, signal);
    } finally {
      // The submitter may have tidied up meanwhile.
      if (!(await redis.exists(KEYS.lease(task.run)))) await redis.unlink(key);
    }
    console.error(`Drew ${task.piece.name} in ${Math.round(drawn.ms.prepare + drawn.ms.frame)} ms.`);
  }

  private async load({ run, scene }: Task, signal: AbortSignal): Promise<void> {
    let fetched = 0;
    const fetch = async (digest: string, file: string): Promise<Uint8Array> => {
      signal.throwIfAborted();
      const known = this.files.get(digest);
      if (known) return known;
      const blob = await getBlob(this.connection.redis, KEYS.file(run, digest));
      if (!blob) throw new DeviceError(`${file} is not in Redis, whose maxmemory-policy must be noeviction`);
      if (digestOf(blob.bytes) !== digest) throw new InputError('does not match its hash', { file });
      this.files.set(digest, blob.bytes);
      return blob.bytes;
    };

    const manifest = readManifest(await fetch(scene, 'the manifest'));
    const contents = new Map<string, Uint8Array>();
    for (const [file, digest] of manifest.files) {
      if (contents.has(digest)) continue;
      if (!this.files.get(digest)) fetched++;
      contents.set(digest, await fetch(digest, file));
    }
    await this.easel.call(signal, 'load', scene, manifest, contents);
    console.error(`Loaded ${manifest.input}, fetching ${fetched} of its ${contents.size} files.`);
  }
}
