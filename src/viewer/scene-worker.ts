import { type Remote, wrap } from 'comlink';
import { type Patch, patchBetween } from '../cpu/patch.ts';
import type { Scene } from '../scene/scene.ts';

interface Link<Service> {
  readonly worker: Worker;
  readonly service: Remote<Service>;
  /** Of the calls that are not yet answered. */
  readonly rejects: Set<(error: unknown) => void>;
  /** The scene that the worker holds. It is sent only what changes, so a camera move prepares nothing again. */
  scene?: Scene;
}

/** A worker with devices of its own, for work on the scene that takes seconds. Its end of the line is `turns.ts`. */
export class SceneWorker<Service> {
  private link?: Link<Service>;

  constructor(
    private readonly launch: () => Worker,
    private readonly crashMessage: string,
  ) {}

  ask<Answer>(scene: Scene, call: (service: Remote<Service>, patch: Patch) => Promise<Answer>): Promise<Answer> {
    const link = this.link ?? this.start();
    return new Promise((resolve, reject) => {
      link.rejects.add(reject);
      call(link.service, patchBetween(link.scene, scene))
        .then(resolve, (error: unknown) => this.stop(link, error))
        .finally(() => link.rejects.delete(reject));
      link.scene = scene;
    });
  }

  private start(): Link<Service> {
    const worker = this.launch();
    const link: Link<Service> = { worker, service: wrap<Service>(worker), rejects: new Set() };
    worker.onerror = () => this.stop(link, new Error(this.crashMessage));
    this.link = link;
    return link;
  }

  /** A failure may have cost the worker its device, so the next call starts another. */
  private stop(link: Link<Service>, error: unknown): void {
    link.worker.terminate();
    if (this.link === link) this.link = undefined;
    for (const reject of link.rejects) reject(error);
  }
}
