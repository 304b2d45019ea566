import { InputError } from '../../errors.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import type { Probed } from '../../probe/probe.ts';
import type { Scene } from '../../scene/scene.ts';
import { preparer } from '../camera.ts';
import type { SceneWorker } from '../scene-worker.ts';
import type { Workbench } from '../workbench.ts';
import { element, failure, hint } from './elements.ts';
import { RayOverlay } from './overlay.ts';
import type { ProbeService } from './probe.worker.ts';
import { reportOf } from './report.ts';

const INVITATION =
  'Click the picture to see why that pixel has its colour, and whether the GPU and the twin agree. ' +
  'With the trace or path method, its rays are drawn in the scene.';

interface Question {
  /** With the camera of the click. */
  readonly scene: Scene;
  readonly pixel: Vec2;
  readonly size: Vec2;
}

/** The clicked pixel's table and rays. They follow edits of the scene, but keep the camera of the click. */
export class PixelProbe {
  readonly element = element('div', 'pixel', hint(INVITATION));
  private readonly overlay: RayOverlay;
  private question?: Question;
  private answer?: Probed;

  constructor(
    private readonly bench: Workbench,
    private readonly remote: SceneWorker<ProbeService>,
  ) {
    this.overlay = new RayOverlay(bench.stage.picture);
    bench.picked.subscribe(() => this.onClick());
    bench.opened.subscribe(() => this.forget());
    bench.tab.subscribe(() => this.refresh());
    bench.stage.onDrawn(() => this.refresh());
  }

  private onClick(): void {
    const { picked, tab, scene, stage } = this.bench;
    if (tab.value !== 'probe' || !picked.value) return;
    // A resized picture is shown at another size than it is drawn at.
    const { resize, size: drawn = stage.size } = scene.value.render ?? {};
    const size = resize ? drawn : stage.size;
    const [x, y] = picked.value.map((share, axis) => Math.floor(share * size[axis]));
    this.answer = undefined;
    void this.ask({ scene: scene.value, pixel: [x, y], size });
    this.draw();
  }

  private forget(): void {
    [this.question, this.answer] = [undefined, undefined];
    this.element.ariaBusy = 'false';
    this.element.replaceChildren(hint(INVITATION));
    this.draw();
  }

  private refresh(): void {
    const { question } = this;
    const { scene, tab } = this.bench;
    if (question && tab.value === 'probe' && isEdited(question.scene, scene.value))
      void this.ask({ ...question, scene: { ...scene.value, camera: question.scene.camera } });
    this.draw();
  }

  private async ask(question: Question): Promise<void> {
    const { scene, pixel, size } = question;
    this.question = question;
    this.element.ariaBusy = 'true';
    if (!this.element.querySelector('table')) this.element.replaceChildren(hint('Probing…'));
    const outcome = await this.remote
      .ask(scene, (service, patch) => service.probe(patch, pixel, { size }))
      .then(
        (answer) => ({ answer: answer ?? undefined, content: answer ? reportOf(answer) : [] }),
        (error: unknown) => ({ answer: undefined, content: [failure(error)] }),
      );
    if (this.question !== question) return;
    this.answer = outcome.answer;
    this.element.ariaBusy = 'false';
    this.element.replaceChildren(...outcome.content);
    this.draw();
  }

  private draw(): void {
    const { question, answer, overlay } = this;
    const { scene, tab, view } = this.bench;
    overlay.clear();
    // A comparison may lay its pictures out side by side.
    if (!question || tab.value !== 'probe' || view.value === 'compare') return;
    const frame = answer?.rays.length ? frameOf(scene.value) : undefined;
    if (answer && frame) overlay.drawRays(frame, answer.rays);
    const [x, y] = question.pixel.map((at, axis) => (at + 0.5) / question.size[axis]);
    if (scene.value.camera === question.scene.camera) overlay.mark([x, y]);
  }
}

/** Undefined after a bad edit, which the page reports when it draws. */
function frameOf(scene: Scene): Frame | undefined {
  try {
    return preparer.prepare(scene);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A move of the camera, which also drops the camera's tracks, is no edit. */
function isEdited(before: Scene, now: Scene): boolean {
  const keys = Object.keys({ ...before, ...now }) as (keyof Scene)[];
  return keys.some((key) => key !== 'camera' && key !== 'animation' && before[key] !== now[key]);
}
