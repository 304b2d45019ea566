import { SingleBar } from 'cli-progress';

/** Quicker work shows no bar. */
const QUIET_MS = 1000;
const STEPS = 1000;

/** Runs work that reports the share done, with a bar on standard error if it takes long. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: (done: number) => void) => Promise<Result>,
): Promise<Result> {
  const started = performance.now();
  const timeLeft = (done: number): { left: string } => {
    const seconds = Math.ceil((((performance.now() - started) / 1000) * (1 - done)) / done);
    return { left: seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min` };
  };
  let bar: SingleBar | undefined;
  try {
    return await work((done) => {
      if (!bar && done > 0 && done < 1 && performance.now() - started > QUIET_MS) {
        const format = `${label} [{bar}] {percentage}%, {left} left`;
        bar = new SingleBar({ format, clearOnComplete: true, linewrap: true, noTTYOutput: true, notTTYSchedule: 5000 });
        bar.start(STEPS, done * STEPS, timeLeft(done));
      }
      bar?.update(done * STEPS, timeLeft(done));
    });
  } finally {
    bar?.stop();
  }
}
