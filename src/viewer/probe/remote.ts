import { type Remote, wrap } from 'comlink';
import { type Patch, patchBetween } from '../../cpu/patch.ts';
import type { Scene } from '../../scene/scene.ts';
import type { ProbeService } from './probe.worker.ts';

interface Link {
  readonly worker: Worker;
  readonly service: Remote<ProbeService>;
  /** Of the calls that are not yet answered. */
  readonly rejects: Set<(error: unknown) => void>;
  /** The scene that the worker holds. It is sent only what changes. */
  scene?: Scene;
}

/** The twin may take seconds over a tree or a shadow map, so a worker with devices of its own does the work. */
export class RemoteProber {
  private link?: Link;

  ask<Answer>(scene: Scene, call: (service: Remote<ProbeService>, patch: Patch) => Promise<Answer>): Promise<Answer> {
    const link = this.link ?? this.start();
    return new Promise((resolve, reject) => {
      link.rejects.add(reject);
      call(link.service, patchBetween(link.scene, scene))
        .then(resolve, (error: unknown) => this.stop(link, error))
        .finally(() => link.rejects.delete(reject));
      link.scene = scene;
    });
  }

  private start(): Link {
    const worker = new Worker(new URL('./probe.worker.ts', import.meta.url), { type: 'module' });
    const link: Link = { worker, service: wrap<ProbeService>(worker), rejects: new Set() };
    worker.onerror = () => this.stop(link, new Error('the probe stopped; try again'));
    this.link = link;
    return link;
  }

  /** A failure may have cost the worker its device, so the next call starts another. */
  private stop(link: Link, error: unknown): void {
    link.worker.terminate();
    if (this.link === link) this.link = undefined;
    for (const reject of link.rejects) reject(error);
  }
}
