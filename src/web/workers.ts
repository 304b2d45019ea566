import type { WorkerSource } from '../platform.ts';

export const workers: WorkerSource = {
  cores: navigator.hardwareConcurrency || 1,

  start() {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    return {
      endpoint: worker,
      failed: new Promise((_, reject) => {
        worker.addEventListener('error', ({ message }) => reject(new Error(message ?? 'its script did not load')));
        worker.addEventListener('messageerror', () => reject(new Error('its message could not be read')));
      }),
      setBusy() {
        // No worker keeps a page open.
      },
      terminate: () => worker.terminate(),
    };
  },
};
