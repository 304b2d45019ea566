// What a submitter and its workers say to each other, and under which keys.

import * as z from 'zod';
import type { Stats } from '../../backend.ts';
import { DeviceError, InputError } from '../../errors.ts';
import { PLANES } from '../frames/pixels.ts';

export const QUEUE = { name: 'jobs', prefix: 'twinray' };
export const ATTEMPTS = 3;

export const KEYS = {
  roster: 'twinray:workers',
  /** It exists for as long as the submitter is heard from. */
  lease: (run: string): string => `twinray:run:${run}`,
  file: (run: string, digest: string): string => `twinray:run:${run}:file:${digest}`,
  result: (run: string, turn: number): string => `twinray:run:${run}:result:${turn}`,
};

export const digestSchema = z.string().regex(/^[0-9a-f]{64}$/);
const count = z.int().min(0);

/** A job's data. `version` and `run` keep their meaning in every version, so that any worker can refuse it. */
export const taskSchema = z.strictObject({
  version: z.string(),
  run: z.uuid(),
  turn: count,
  /** The digest of the scene's manifest. */
  scene: digestSchema,
  device: z.enum(['auto', 'gpu', 'cpu']),
  plane: z.enum(PLANES),
  /** How long the result is kept, if the submitter dies. */
  keepMs: z.int().positive(),
  piece: z.strictObject({
    name: z.string(),
    settings: z.record(z.string(), z.unknown()),
    size: z.tuple([count, count]).readonly(),
    rows: z.strictObject({ top: count, height: count }).optional(),
    stats: z.boolean().optional(),
  }),
});
export type Task = z.output<typeof taskSchema>;

const statsSchema: z.ZodType<Stats> = z.lazy(() => z.record(z.string(), z.union([z.number(), statsSchema])));

/** Comes back with the pixels. */
export const receiptSchema = z.object({
  worker: z.string(),
  device: z.enum(['gpu', 'cpu']),
  adapter: z.string(),
  ms: z.object({ prepare: z.number(), frame: z.number() }),
  stats: statsSchema,
  warnings: z.array(z.string()).readonly().optional(),
});
export type Receipt = z.output<typeof receiptSchema>;

// Of a failure BullMQ keeps only the words, so they must tell which exit status it gets.
const BAD_INPUT = 'bad input: ';
const STALLED = 'job stalled more than allowable limit';

export const reasonFor = (error: Error, worker: string): string =>
  `${error instanceof InputError ? BAD_INPUT : ''}worker ${worker}: ${error.message}`;

export function errorFor(piece: string, reason: string, attempts: number): Error {
  if (reason.startsWith(BAD_INPUT)) return new InputError(`${piece}: ${reason.slice(BAD_INPUT.length)}`);
  if (reason === STALLED) return new DeviceError(`${piece}: ${ATTEMPTS} workers in turn died or fell silent on it`);
  return new DeviceError(`${piece} failed${attempts > 1 ? ` ${attempts} times` : ''}: ${reason}`);
}

/** With a look for stalled jobs every quarter of this, a dead worker's job is back in the queue within 23 s. */
const DEFAULT_LEASE_SECONDS = 15;

export const leaseMsOf = ({ lease = DEFAULT_LEASE_SECONDS }: { lease?: number }): number => Math.ceil(1000 * lease);
