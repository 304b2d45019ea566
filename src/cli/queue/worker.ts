// `twinray worker`: takes jobs, one at a time, until it is told to stop.

import { once } from 'node:events';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'bullmq';
import type { QueueFlags } from '../job.ts';
import { VERSION } from '../version.ts';
import { parseAddress } from './address.ts';
import { type Connection, causeOf, connect, isRefusal } from './connection.ts';
import { Easel } from './easel.ts';
import { Hand } from './hand.ts';
import { Interruption } from './interruption.ts';
import { ATTEMPTS, leaseMsOf, QUEUE } from './protocol.ts';
import { signIn, signOut } from './roster.ts';

/** How long a worker that is stopping tries to hand its job back. */
const LEAVING_MS = 5000;

export async function work(flags: QueueFlags): Promise<void> {
  const { device = 'auto' } = flags;
  const connection = await connect(parseAddress(flags.queue), { maxRetriesPerRequest: null });
  const { redis, address } = connection;
  const name = `${hostname()}-${process.pid}`;
  const leaseMs = leaseMsOf(flags);
  const easel = new Easel();
  const interruption = new Interruption();
  const { signal } = interruption;
  try {
    const adapter = await easel.call(signal, 'start', device);
    const worker = startWorker(connection, new Hand(connection, easel, { name, device }, signal), leaseMs);
    const beat = async (): Promise<void> => {
      if (redis.status === 'ready') await signIn(redis, name, leaseMs).catch((error) => worker.emit('error', error));
    };
    const heartbeat = setInterval(beat, leaseMs / 4);
    redis.on('ready', beat);
    await beat();
    console.error(`Worker ${name} of twinray ${VERSION} draws on ${adapter}, for ${address.shown}. Ctrl-C stops it.`);

    if (!signal.aborted) await once(signal, 'abort');
    clearInterval(heartbeat);
    const leaving = Promise.allSettled([signOut(redis, name), worker.close()]);
    if (redis.status === 'ready') await Promise.race([leaving, sleep(LEAVING_MS)]);
  } finally {
    easel.close();
    redis.disconnect();
    interruption.pass();
  }
}

function startWorker({ redis, address, bullmq }: Connection, hand: Hand, leaseMs: number): Worker {
  const worker = new bullmq.Worker(QUEUE.name, (job) => hand.take(job), {
    prefix: QUEUE.prefix,
    connection: redis,
    lockDuration: leaseMs,
    stalledInterval: Math.ceil(leaseMs / 4),
    maxStalledCount: ATTEMPTS - 1,
    runRetryDelay: 1000,
    // These are for what is left of a job that expired. A live job has its own options, and its submitter removes it.
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 1000 },
  });

  let said = '';
  const say = (news: string): void => {
    if (news !== said) console.error(news);
    said = news;
  };
  redis.on('reconnecting', () => say(`Lost Redis at ${address.shown}, and trying again.`));
  redis.on('ready', () => say('Redis is back.'));
  // The other errors come of a lost connection, or of a job that went with it.
  let refusal = '';
  worker.on('error', (error) => {
    const cause = causeOf(address, error);
    if (!isRefusal(error) || cause === refusal) return;
    refusal = cause;
    console.error(`warning: Redis refused: ${cause}`);
  });
  return worker;
}
