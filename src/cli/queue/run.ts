// All that one scene's render has in Redis. Redis may forget any of it at any time, so nothing is taken to be there:
// `survey` looks, and sends what is missing.

import { randomUUID } from 'node:crypto';
import type { JobsOptions, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { DeviceError } from '../../errors.ts';
import type { Image } from '../../image/image.ts';
import { unpackPixels } from '../frames/pixels.ts';
import type { Order } from '../frames/source.ts';
import { VERSION } from '../version.ts';
import { getBlob, hasBlob, putBlob } from './blobs.ts';
import type { Parcel } from './parcel.ts';
import { ATTEMPTS, errorFor, KEYS, type Receipt, receiptSchema, type Task } from './protocol.ts';

/** Files and results outlast the lease, so that a submitter that was only busy need not send them again. */
const LEASES_KEPT = 8;

const JOB_OPTIONS: JobsOptions = {
  attempts: ATTEMPTS,
  backoff: { type: 'fixed', delay: 500 },
  removeOnComplete: true,
  stackTraceLimit: 0,
};

export interface Terms {
  readonly parcel: Parcel;
  readonly order: Order;
  readonly device: Task['device'];
  readonly leaseMs: number;
  readonly signal: AbortSignal;
}

export class Run {
  private readonly id = randomUUID();
  private readonly keepMs: number;
  /** The turns that were handed out and are not yet written. */
  private readonly open = new Set<number>();
  private issued = 0;
  private damaged = 0;

  constructor(
    private readonly redis: Redis,
    private readonly queue: Queue<Task>,
    private readonly terms: Terms,
  ) {
    this.keepMs = Math.ceil(LEASES_KEPT * terms.leaseMs);
  }

  /** Hands out the turns before `end`. */
  async issue(end: number): Promise<void> {
    for (; this.issued < Math.min(end, this.terms.order.count); this.issued++) {
      this.open.add(this.issued);
      await this.send(this.issued);
    }
  }

  /** Throws if a job has failed for good. Gives how many of the open turns are done, and whether any was begun. */
  async survey(): Promise<{ done: number; begun: boolean }> {
    if (!(await this.redis.exists(KEYS.lease(this.id)))) await this.sendScene();
    const shares = await Promise.all([...this.open].map((turn) => this.check(turn)));
    return {
      done: shares.reduce((sum: number, share) => sum + (share ?? 0), 0),
      begun: shares.some((share) => share !== undefined),
    };
  }

  /** The turn's picture, if it has come. */
  async collect(turn: number): Promise<(Image & Receipt) | undefined> {
    const { order } = this.terms;
    const key = KEYS.result(this.id, turn);
    const blob = await getBlob(this.redis, key);
    if (!blob) return undefined;
    const { name, size } = order.pieceAt(turn);
    try {
      const receipt = receiptSchema.parse(JSON.parse(blob.label));
      const image = await unpackPixels(blob.bytes, size, order.plane);
      this.damaged = 0;
      return { ...receipt, ...image };
    } catch (error) {
      // As when a worker that was given up for dead writes at the same time as its successor.
      if (++this.damaged === ATTEMPTS) throw new DeviceError(`${name} came back damaged: ${(error as Error).message}`);
      await this.redis.unlink(key);
      return undefined;
    }
  }

  /** Call it when the turn's picture is written. */
  async settle(turn: number): Promise<void> {
    await this.redis.unlink(KEYS.result(this.id, turn));
    this.open.delete(turn);
  }

  /** Puts off the expiry of every key. BullMQ's own have none, and would outlive a submitter that dies. */
  async renew(): Promise<void> {
    const { queue, redis } = this;
    const jobs = [...this.open].map((turn) => queue.toKey(this.jobId(turn)));
    const lists = ['wait', 'active', 'delayed', 'failed', 'meta', 'events', 'marker', 'id'].map(queue.toKey);
    const pipeline = redis.pipeline().pexpire(KEYS.lease(this.id), this.terms.leaseMs);
    for (const key of [...this.blobKeys(), ...jobs, ...lists]) pipeline.pexpire(key, this.keepMs);
    await pipeline.exec();
  }

  /** A job that is being drawn cannot be removed. Its worker drops it on seeing that the lease is gone. */
  async clear(): Promise<void> {
    await this.redis.unlink(KEYS.lease(this.id), ...this.blobKeys());
    await Promise.all([...this.open].map((turn) => this.queue.remove(this.jobId(turn))));
    await this.renew();
  }

  /** The share of the turn that is done, if it was begun. */
  private async check(turn: number): Promise<number | undefined> {
    // In this order, since a worker writes the result and then ends the job.
    const job = await this.queue.getJob(this.jobId(turn));
    if (await hasBlob(this.redis, KEYS.result(this.id, turn))) return 1;
    if (!job) await this.send(turn);
    else if (job.finishedOn) throw errorFor(this.terms.order.pieceAt(turn).name, job.failedReason, job.attemptsMade);
    return job?.processedOn ? Number(job.progress) : undefined;
  }

  /** BullMQ ignores a job whose id it has, so sending twice does no harm. */
  private async send(turn: number): Promise<void> {
    const { parcel, order, device, signal } = this.terms;
    const { id: run, keepMs } = this;
    const [piece, jobId] = [order.pieceAt(turn), this.jobId(turn)];
    const task = { version: VERSION, run, turn, scene: parcel.scene, device, plane: order.plane, keepMs, piece };
    signal.throwIfAborted();
    await this.queue.add(piece.name, task, { ...JOB_OPTIONS, jobId });
    await this.redis.pexpire(this.queue.toKey(jobId), keepMs);
  }

  private async sendScene(): Promise<void> {
    const { parcel, leaseMs, signal } = this.terms;
    for (const [digest, { buffer, byteOffset, length }] of parcel.contents) {
      const key = KEYS.file(this.id, digest);
      const blob = { bytes: Buffer.from(buffer, byteOffset, length), label: digest };
      if (!(await hasBlob(this.redis, key))) await putBlob(this.redis, key, blob, this.keepMs, signal);
    }
    await this.redis.set(KEYS.lease(this.id), VERSION, 'PX', leaseMs);
  }

  private blobKeys(): string[] {
    const files = [...this.terms.parcel.contents.keys()].map((digest) => KEYS.file(this.id, digest));
    return [...files, ...[...this.open].map((turn) => KEYS.result(this.id, turn))];
  }

  private jobId(turn: number): string {
    return `${this.id}-${turn}`;
  }
}
