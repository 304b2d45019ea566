import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { InputError } from '../../errors.ts';

const FORM = 'redis://HOST:PORT, or in full redis[s]://USER:PASSWORD@HOST:PORT/DATABASE';
const STANDARD_PORT = 6379;

export interface Address {
  /** The URL without its user and password, which is all that may be printed. */
  readonly shown: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'>;
}

/** No error quotes the text: in one that is malformed, any part may be the password. */
export function parseAddress(text: string): Address {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { at: '--queue' });
  };
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isPlain = url?.hostname && /^(\/\d*)?$/.test(url.pathname) && !url.search && !url.hash;
  if (!url || !isPlain || !['redis:', 'rediss:'].includes(url.protocol)) {
    return refuse(`must be ${FORM}${text.includes('@') ? '. In a password, write / ? # as %2F %3F %23' : ''}`);
  }
  const decoded = (part: string): string | undefined => {
    try {
      return decodeURIComponent(part) || undefined;
    } catch {
      return refuse('in a user or password, write % as %25');
    }
  };
  const host = url.hostname.replace(/^\[|\]$/g, '');
  return {
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || STANDARD_PORT),
      db: Number(url.pathname.slice(1)),
      username: decoded(url.username),
      password: decoded(url.password) ?? process.env.TWINRAY_QUEUE_PASSWORD,
      tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}

/** For messages that quote the command line, where a mistyped flag may hold the URL. */
export const hidePasswords = (text: string): string => text.replace(/(rediss?:\/*).*@/gi, '$1***@');
