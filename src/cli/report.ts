import { CommanderError } from 'commander';
import { DeviceError, InputError } from '../errors.ts';

export const EXIT = { done: 0, picturesDiffer: 1, badInput: 2, failure: 3 };

/** Prints an error, and gives the exit status for it. */
export function report(error: unknown): number {
  // Commander has already spoken.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const expected = error instanceof InputError || error instanceof DeviceError;
  console.error(`twinray: ${expected ? error.message : `internal error: ${(error as Error).stack ?? error}`}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failure;
}
