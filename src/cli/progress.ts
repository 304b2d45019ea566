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
  // The time before the first report goes on loading and compiling, and says nothing of the rest.
  let first: { time: number; done: number } | undefined;
  const timeLeft = (done: number): { left: string } => {
    const { time = started, done: before = 0 } = first ?? {};
    const seconds = Math.ceil((((performance.now() - time) / 1000) * (1 - done)) / (done - before));
    return { left: seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min` };
  };
  let bar: SingleBar | undefined;
  try {
    return await work((done) => {
      first ??= { time: performance.now(), done };
      if (!bar && done > first.done && done < 1 && performance.now() - first.time > QUIET_MS) {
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
