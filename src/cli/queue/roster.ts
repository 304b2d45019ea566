// Which workers are alive. Each is listed until a moment on Redis's clock, since machines disagree about the time.

import type { Redis } from 'ioredis';
import { KEYS } from './protocol.ts';

async function now(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}

export async function signIn(redis: Redis, worker: string, leaseMs: number): Promise<void> {
  const time = await now(redis);
  await redis.zadd(KEYS.roster, time + leaseMs, worker);
  await redis.zremrangebyscore(KEYS.roster, 0, time);
  if ((await redis.pttl(KEYS.roster)) < leaseMs) await redis.pexpire(KEYS.roster, leaseMs);
}

export const signOut = (redis: Redis, worker: string): Promise<unknown> => redis.zrem(KEYS.roster, worker);

export const countWorkers = async (redis: Redis): Promise<number> =>
  redis.zcount(KEYS.roster, await now(redis), '+inf');
