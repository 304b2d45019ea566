type OnProgress = (done: number) => void;

/** Reports the progress of several stages as one number that only rises. */
export class Stages {
  private left = 1;

  constructor(private readonly onProgress?: OnProgress) {}

  /** The next stage takes this share of what is left. */
  next(share: number): OnProgress | undefined {
    const { onProgress, left } = this;
    this.left *= 1 - share;
    return onProgress && ((done) => onProgress(1 - left * (1 - share * done)));
  }
}
