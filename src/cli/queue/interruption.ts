import { ENDING_SIGNALS } from '../output.ts';

const ECHO_MS = 500;

/** Holds back Ctrl-C and its like, so that there is time to tidy up. A second one ends the process at once. */
export class Interruption {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private caught?: NodeJS.Signals;
  private since = 0;

  constructor() {
    for (const name of ENDING_SIGNALS) process.on(name, this.hold);
  }

  /** Lets a signal that was held back end the process. */
  pass(): void {
    this.stopListening();
    if (this.caught) process.kill(process.pid, this.caught);
  }

  private readonly hold = (name: NodeJS.Signals): void => {
    if (this.caught) {
      // npm passes on the Ctrl-C that the terminal has sent already.
      if (performance.now() - this.since > ECHO_MS) this.pass();
      return;
    }
    this.caught = name;
    this.since = performance.now();
    this.controller.abort();
  };

  private stopListening(): void {
    for (const name of ENDING_SIGNALS) process.off(name, this.hold);
  }
}
