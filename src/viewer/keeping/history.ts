import type { Scene } from '../../scene/scene.ts';
import { Store } from '../store.ts';
import { editsBetween, samePose, withPoseOf } from './changes.ts';

/** Changes to the same keys that follow each other this closely are one drag, or one typed word. */
const ONE_GESTURE_MS = 700;
const MOST_STEPS = 200;

interface Step {
  readonly before: Scene;
  after: Scene;
}

/** Undo and redo. Scenes share what they have in common, so a step costs little. Moving the camera is no step. */
export class History {
  readonly depths = new Store({ done: 0, undone: 0 });
  private done: Step[] = [];
  private undone: Step[] = [];
  private seen: Scene;
  private lastEdit?: { keys: string; time: number };

  constructor(
    private readonly scene: Store<Scene>,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.seen = scene.value;
    scene.subscribe(() => this.record());
  }

  /** Forgets all steps. Undo then goes back through these scenes, from the last. */
  restart(earlier: readonly Scene[]): void {
    const scenes = [...earlier, this.scene.value];
    this.done = earlier
      .map((before, index) => ({ before, after: scenes[index + 1] }))
      .filter(({ before, after }) => editsBetween(before, after).length > 0);
    this.undone = [];
    this.lastEdit = undefined;
    this.announce();
  }

  undo(): void {
    this.travel(this.done, this.undone, 'before');
  }

  redo(): void {
    this.travel(this.undone, this.done, 'after');
  }

  private travel(from: Step[], to: Step[], end: keyof Step): void {
    const step = from.pop();
    if (!step) return;
    to.push(step);
    this.lastEdit = undefined;
    this.seen = samePose(step.before, step.after) ? withPoseOf(this.scene.value, step[end]) : step[end];
    this.scene.set(this.seen);
    this.announce();
  }

  private record(): void {
    const [before, after] = [this.seen, this.scene.value];
    this.seen = after;
    const edits = editsBetween(before, after);
    if (edits.length === 0) return;
    const edit = { keys: JSON.stringify(edits.map(({ path }) => path)), time: this.now() };
    const goesOn = this.lastEdit?.keys === edit.keys && edit.time - this.lastEdit.time < ONE_GESTURE_MS;
    if (goesOn) this.done[this.done.length - 1].after = after;
    else this.done = [...this.done.slice(1 - MOST_STEPS), { before, after }];
    this.lastEdit = edit;
    this.undone = [];
    this.announce();
  }

  private announce(): void {
    this.depths.set({ done: this.done.length, undone: this.undone.length });
  }
}
