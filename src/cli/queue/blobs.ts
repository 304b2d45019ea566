// Bytes in Redis, as a hash of chunks. A Redis string holds at most 512 MB, and a long command would hold up the
// renewal of locks. The label is written last, so a blob that has one is whole.

import type { Redis } from 'ioredis';

const CHUNK_BYTES = 2 ** 20;

export interface Blob {
  readonly bytes: Buffer;
  readonly label: string;
}

export async function putBlob(
  redis: Redis,
  key: string,
  { bytes, label }: Blob,
  keepMs: number,
  signal: AbortSignal,
): Promise<void> {
  const chunks = Math.max(Math.ceil(bytes.length / CHUNK_BYTES), 1);
  for (let i = 0; i < chunks; i++) {
    signal.throwIfAborted();
    const chunk = bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES);
    const fields = { [i]: chunk, ...(i === chunks - 1 && { chunks, label }) };
    // In one step, so that no key is ever without an expiry.
    const replies = await redis
      .multi()
      .hset(key, fields)
      .pexpire(key, keepMs)
      .exec()
      .catch((error) => Promise.reject(error.previousErrors?.[0] ?? error));
    for (const [error] of replies ?? []) if (error) throw error;
  }
}

export const hasBlob = async (redis: Redis, key: string): Promise<boolean> => (await redis.hexists(key, 'label')) === 1;

export async function getBlob(redis: Redis, key: string): Promise<Blob | undefined> {
  const [chunks, label] = await redis.hmget(key, 'chunks', 'label');
  if (label === null) return undefined;
  const parts: Buffer[] = [];
  for (let i = 0; i < Number(chunks); i++) {
    const part = await redis.hgetBuffer(key, String(i));
    if (!part) {
      // Redis lost its start while it was being written. Without the rest, it is sent again.
      await redis.unlink(key);
      return undefined;
    }
    parts.push(part);
  }
  return { bytes: Buffer.concat(parts), label };
}
