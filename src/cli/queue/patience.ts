import { DeviceError } from '../../errors.ts';

/** Says once what a run is waiting for, and ends the run if that lasts too long. */
export class Patience {
  private trouble?: { what: string; since: number };

  constructor(private readonly seconds: number) {}

  /** Call it for as long as the trouble lasts. */
  endure(what: string, advice: string): void {
    if (this.trouble?.what !== what) {
      this.trouble = { what, since: performance.now() };
      if (this.seconds > 0) console.error(`Waiting up to ${this.seconds} s: ${what}. ${advice}`);
    }
    if (performance.now() - this.trouble.since < 1000 * this.seconds) return;
    throw new DeviceError(`gave up after ${this.seconds} s: ${what}. ${advice}`);
  }

  /** Tells whether there was trouble. */
  relax(): boolean {
    const waited = this.trouble !== undefined;
    this.trouble = undefined;
    return waited;
  }
}
