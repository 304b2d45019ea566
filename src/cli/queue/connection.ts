import type { Redis, RedisOptions } from 'ioredis';
import { DeviceError, InputError } from '../../errors.ts';
import type { Address } from './address.ts';

const CONNECT_MS = 10_000;
const RECONNECT_MS = 500;
/** A server that owes an answer for this long is taken to be gone. It is longer than BullMQ ever blocks. */
const SILENCE_MS = 20_000;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'no such host',
  EAI_AGAIN: 'the host could not be looked up',
  ETIMEDOUT: 'it does not answer',
};

export interface Connection {
  readonly address: Address;
  readonly redis: Redis;
  readonly bullmq: typeof import('bullmq');
}

/** Fails at once if Redis cannot be reached. A connection that is lost later is made again. */
export async function connect(
  address: Address,
  options: Pick<RedisOptions, 'maxRetriesPerRequest'>,
): Promise<Connection> {
  const [bullmq, { Redis }] = await loadLibraries();
  let established = false;
  const redis = new Redis({
    ...address.options,
    ...options,
    lazyConnect: true,
    enableOfflineQueue: options.maxRetriesPerRequest === null,
    connectTimeout: CONNECT_MS,
    socketTimeout: SILENCE_MS,
    disconnectTimeout: 0,
    retryStrategy: () => (established ? RECONNECT_MS : null),
  });
  // The first error has the cause. Without a listener each would be printed, with the command that holds the password.
  let fault: unknown;
  redis.on('error', (error) => {
    fault ??= error;
  });
  await redis.connect().catch((error) => {
    fault ??= error;
  });
  if (fault) {
    redis.disconnect();
    throw refusal(address, fault);
  }
  established = true;
  return { address, redis, bullmq };
}

/** Whether Redis was reached and said no, so that waiting will not help. */
export const isRefusal = (error: unknown): boolean =>
  (error as Error).name === 'ReplyError' && !/^(LOADING|BUSY)\b/.test((error as Error).message);

/** A server may quote the command that it refuses, password and all. */
export function causeOf({ options: { password } }: Address, error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const cause = CAUSES[code] ?? (message || code).split(/\n|, with args beginning/)[0];
  return password && !CAUSES[code] ? cause.replaceAll(password, '***') : cause;
}

function refusal(address: Address, error: unknown): Error {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const { shown, options } = address;
  const place = { at: `--queue ${shown}` };
  if (/^WRONGPASS/.test(message)) return new InputError('Redis refused the user or the password', place);
  if (/^NOAUTH/.test(message))
    return new InputError('Redis wants a password, as in redis://:PASSWORD@HOST:PORT', place);
  const cause = causeOf(address, error);
  if (isRefusal(error)) return new InputError(`Redis refused: ${cause}`, place);
  const advice = /CERT|SIGNATURE/.test(code)
    ? 'To trust a private certificate, name its file in NODE_EXTRA_CA_CERTS'
    : code === 'ECONNREFUSED'
      ? 'Is redis-server running, and bound to that address?'
      : `Check the address; it starts with ${options.tls ? 'redis:// for a server without' : 'rediss:// for a server with'} TLS`;
  return new DeviceError(`cannot reach Redis at ${shown}: ${cause.replace(/\.$/, '')}. ${advice}`);
}

async function loadLibraries(): Promise<[typeof import('bullmq'), typeof import('ioredis')]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.endsWith('MODULE_NOT_FOUND')) throw error;
    throw new InputError('needs two optional packages. Install them with: npm install bullmq@6 ioredis@6', {
      at: '--queue',
    });
  }
}
