import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { digestOf } from '../../src/cli/frames/journal.ts';
import { QUEUE } from '../../src/cli/queue/protocol.ts';
import { twinray } from '../support/cli.ts';
import { freePort, type Started, startRedis, startTwinray, startWorker, until } from '../support/farm.ts';

export const PASSWORD = 'sesame/4@2';

/** A Redis with a password, and workers, for one file of tests. */
export function useFarm(workerCount: number, ...workerFlags: string[]) {
  let port: number;
  const farm = {
    url: '',
    server: undefined as unknown as Started,
    redis: undefined as unknown as Redis,
    queue: undefined as unknown as Queue,
    workers: [] as Started[],
    async startRedis() {
      farm.server = await startRedis(port, '--requirepass', PASSWORD);
    },
    async addWorker() {
      const worker = await startWorker(farm.url, workerFlags);
      farm.workers.push(worker);
      return worker;
    },
    async render(...args: string[]) {
      const result = await twinray('render', '--json', '--queue', farm.url, ...args);
      expect(result.out + result.err).not.toContain('sesame');
      return result;
    },
    /** In a process of its own, which can be killed. */
    submit(...args: string[]) {
      const submitter = startTwinray(['render', '--json', '--queue', farm.url, ...args]);
      onTestFinished(async () => void (await submitter.stop()));
      return submitter;
    },
    /** The keys of renders: leases, files, results and jobs. */
    keys: () => farm.redis.keys('*-*-*-*-*'),
    isTidy: () => until(async () => (await farm.keys()).length === 0),
  };
  beforeAll(async () => {
    port = await freePort();
    farm.url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
    await farm.startRedis();
    farm.redis = new Redis({
      host: '127.0.0.1',
      port,
      password: PASSWORD,
      maxRetriesPerRequest: null,
      retryStrategy: () => 50,
    });
    farm.queue = new Queue(QUEUE.name, { prefix: QUEUE.prefix, connection: farm.redis });
    farm.redis.on('error', () => {});
    farm.queue.on('error', () => {});
    await Promise.all(Array.from({ length: workerCount }, farm.addWorker));
  });
  afterAll(async () => {
    farm.redis.disconnect();
    await Promise.all([...farm.workers, farm.server].map((started) => started.stop()));
    for (const { out, err } of farm.workers) expect(out + err).not.toContain('sesame');
  });
  return farm;
}

export async function renderHere(...args: string[]) {
  const { status, out, err } = await twinray('render', '--json', ...args);
  expect(status, err).toBe(0);
  return JSON.parse(out);
}

export function filesOf(folder: string) {
  const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
  return Object.fromEntries(names.map((name) => [name, digestOf(readFileSync(join(folder, name)))]));
}
