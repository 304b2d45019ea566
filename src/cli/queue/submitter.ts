// The queue as a source of frames and bands.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { DeviceError, InputError } from '../../errors.ts';
import type { Image } from '../../image/image.ts';
import { bytesIn } from '../frames/pixels.ts';
import type { Credits, Order, Source } from '../frames/source.ts';
import type { QueueFlags } from '../job.ts';
import { parseAddress } from './address.ts';
import { type Connection, causeOf, connect, isRefusal } from './connection.ts';
import { Interruption } from './interruption.ts';
import type { Parcel } from './parcel.ts';
import { Patience } from './patience.ts';
import { leaseMsOf, QUEUE, type Receipt, type Task } from './protocol.ts';
import { countWorkers } from './roster.ts';
import { Run } from './run.ts';

const DEFAULT_WAIT_SECONDS = 300;
const SURVEY_MS = 500;
/** How long the workers may be busy with other renders before that is told. */
const QUIET_MS = 5000;
/** Results are written in order, so fast workers need room to run ahead of a slow one. They wait in Redis. */
const WINDOW = { leastPerWorker: 2, mostPerWorker: 8, bytes: 2 ** 28 };

export function windowFor(workers: number, pieceBytes: number): number {
  const [least, most] = [WINDOW.leastPerWorker, WINDOW.mostPerWorker].map((each) => each * Math.max(workers, 1));
  return Math.min(Math.max(Math.floor(WINDOW.bytes / pieceBytes), least), most);
}

export class Submitter {
  private readonly queue: Queue<Task>;
  private readonly patience: Patience;
  private workers = 0;

  static async open(flags: QueueFlags): Promise<Submitter> {
    const submitter = new Submitter(await connect(parseAddress(flags.queue), { maxRetriesPerRequest: 0 }), flags);
    await submitter.queue.waitUntilReady().catch((error) => {
      submitter.close();
      throw submitter.refusal(error);
    });
    return submitter;
  }

  private constructor(
    private readonly connection: Connection,
    private readonly flags: QueueFlags,
  ) {
    const options = { prefix: QUEUE.prefix, connection: connection.redis, streams: { events: { maxLen: 100 } } };
    this.queue = new connection.bullmq.Queue<Task>(QUEUE.name, options);
    // Each fault also fails the command that met it.
    this.queue.on('error', () => {});
    this.patience = new Patience(flags.wait ?? DEFAULT_WAIT_SECONDS);
  }

  sourceOf(parcel: Parcel): Source {
    const { device = 'auto' } = this.flags;
    const tally = new Tally();
    const draw = (order: Order, report: (done: number) => void) => this.draw(parcel, order, tally, report);
    return { device, draw, credits: () => tally.credits() };
  }

  close(): void {
    this.connection.redis.disconnect();
  }

  private async *draw(parcel: Parcel, order: Order, tally: Tally, report: (done: number) => void) {
    if (order.count === 0) return;
    const leaseMs = leaseMsOf(this.flags);
    const interruption = new Interruption();
    const { signal } = interruption;
    const device = this.flags.device ?? 'auto';
    const run = new Run(this.connection.redis, this.queue, { parcel, order, device, leaseMs, signal });
    const heartbeat = setInterval(() => run.renew().catch(() => {}), leaseMs / 4);
    const pieceBytes = bytesIn(order.pieceAt(0).size, order.plane);
    let surveyed = -Infinity;
    let lastBusy = performance.now();

    const survey = async (turn: number): Promise<void> => {
      await this.muster();
      const { done, begun } = await run.survey();
      surveyed = performance.now();
      report((turn + done) / order.count);
      if (begun || this.workers === 0) lastBusy = surveyed;
      if (surveyed - lastBusy < QUIET_MS) return;
      console.error('Waiting for a worker to be free.');
      lastBusy = Infinity;
    };
    const fetch = async (turn: number): Promise<Image & Receipt> => {
      for (const asked = performance.now(); ; ) {
        if (performance.now() - surveyed > SURVEY_MS) await survey(turn);
        await run.issue(turn + windowFor(this.workers, pieceBytes));
        const image = await run.collect(turn);
        if (image) return image;
        // Quick frames are not kept waiting, and slow ones are not asked after too often.
        await sleep(Math.min(2 + (performance.now() - asked) / 8, SURVEY_MS / 2), undefined, { signal });
      }
    };

    try {
      for (let turn = 0; turn < order.count; turn++) {
        const image = await this.persist(() => fetch(turn), signal);
        lastBusy = performance.now();
        yield { ...image, warnings: [...(image.warnings ?? []), ...tally.add(image)] };
        await this.persist(() => run.settle(turn), signal);
      }
    } finally {
      clearInterval(heartbeat);
      // What cannot be removed now expires.
      await run.clear().catch(() => {});
      interruption.pass();
    }
  }

  /** Counts the workers, and tells when there come to be some, or none. */
  private async muster(): Promise<void> {
    const { redis, address } = this.connection;
    const before = this.workers;
    this.workers = await countWorkers(redis);
    if (this.workers === 0) {
      const secret = address.options.password ? ', with the password' : '';
      this.patience.endure(
        'no worker is connected',
        `Start one with: twinray worker --queue ${address.shown}${secret}`,
      );
    } else if (this.patience.relax() || before === 0) {
      console.error(`Drawing on ${this.workers} worker${this.workers === 1 ? '' : 's'} at ${address.shown}.`);
    }
  }

  /** Does the work again whenever the connection breaks. */
  private async persist<Result>(work: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    const { redis, address } = this.connection;
    for (;;) {
      try {
        signal.throwIfAborted();
        return await work();
      } catch (error) {
        if (signal.aborted || error instanceof InputError || error instanceof DeviceError) throw error;
        if (isRefusal(error)) throw this.refusal(error);
        if (redis.status === 'ready' && (error instanceof TypeError || error instanceof RangeError)) throw error;
        this.patience.endure(`Redis at ${address.shown} does not answer`, 'What was written is kept for --resume');
        await sleep(SURVEY_MS, undefined, { signal });
      }
    }
  }

  private refusal(error: unknown): DeviceError {
    const { address } = this.connection;
    return new DeviceError(`Redis at ${address.shown} refused: ${causeOf(address, error)}`);
  }
}

/** Who drew what. */
class Tally {
  private readonly workers = new Map<string, number>();
  private readonly devices = new Set<string>();
  private readonly adapters = new Set<string>();

  /** Gives warnings. */
  add({ worker, device, adapter }: Receipt): string[] {
    this.workers.set(worker, (this.workers.get(worker) ?? 0) + 1);
    this.devices.add(device);
    this.adapters.add(adapter);
    const differ = this.devices.size > 1 || (device === 'gpu' && this.adapters.size > 1);
    return differ ? ['the workers drew on different devices, whose pictures may differ slightly'] : [];
  }

  credits(): Credits {
    const listed = (names: Set<string>): string => [...names].sort().join(', ') || 'none';
    return { device: listed(this.devices), adapter: listed(this.adapters), workers: Object.fromEntries(this.workers) };
  }
}
