// The record that `--resume` goes by. Its first line is the recipe, and each further line a frame and its digest.
// A frame counts only if its file has that digest, so one that is damaged, or left by another run, is drawn again.

import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { InputError } from '../../errors.ts';
import { writeWhole, writing } from '../output.ts';

type Recipe = Readonly<Record<string, string>>;

export const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export class Journal {
  private readonly recipe?: Recipe;
  private readonly digests = new Map<number, string>();

  constructor(
    private readonly file: string,
    readonly fileOf: (frame: number) => string,
  ) {
    try {
      const [heading, ...lines] = readFileSync(file, 'utf8').split('\n');
      this.recipe = { ...JSON.parse(heading) };
      for (const [frame, digest] of lines.map((line) => line.split(' '))) this.digests.set(Number(frame), digest);
    } catch {
      // A record that cannot be read vouches for nothing, like none at all.
    }
  }

  /** Throws unless the frames that are there, if any, were drawn from this recipe. */
  checkResumable(recipe: Recipe, frames: readonly number[], output: string): void {
    const refuse = (cause: string): never => {
      throw new InputError(`cannot be resumed: ${cause}. Leave out --resume to start again`, { file: output });
    };
    if (this.recipe) {
      const changed = this.changesIn(recipe);
      if (changed.length > 0) refuse(`${changed.slice(0, 5).join(', ')} changed since its frames were drawn`);
    } else if (frames.some((frame) => existsSync(this.fileOf(frame)))) {
      refuse('there is no record of how its frames were drawn');
    }
  }

  /** A record of the same recipe goes on, so that several runs may each draw a range. */
  begin(recipe: Recipe): void {
    if (this.recipe && this.changesIn(recipe).length === 0) return;
    this.digests.clear();
    writeWhole(this.file, Buffer.from(JSON.stringify(recipe)));
  }

  /** Whether an earlier run left this frame whole. */
  has(frame: number): boolean {
    try {
      return this.digests.has(frame) && this.digests.get(frame) === digestOf(readFileSync(this.fileOf(frame)));
    } catch {
      return false;
    }
  }

  /** The line goes first, so that no frame is ever without one. Its leading break ends a line that was cut off. */
  save(frame: number, bytes: Uint8Array): void {
    writing(this.file, () => appendFileSync(this.file, `\n${frame} ${digestOf(bytes)}`));
    writeWhole(this.fileOf(frame), bytes);
  }

  private changesIn(recipe: Recipe): string[] {
    return Object.keys({ ...this.recipe, ...recipe }).filter((key) => this.recipe?.[key] !== recipe[key]);
  }
}
