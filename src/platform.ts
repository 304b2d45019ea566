import type { Endpoint } from 'comlink';

/** What differs between Node and a browser. `#platform` resolves to `node/platform.ts` or `web/platform.ts`. */
export interface Platform {
  /** Null if there is none, or if there is only a software adapter and that is not allowed. */
  findAdapter(allowSoftware: boolean): Promise<GPUAdapter | null>;
  /** What to tell a user who has no adapter. */
  readonly adapterAdvice: string;
  /** The text of every shader, by its path under `shaders/`. */
  loadShaders(): Promise<Record<string, string>>;
  /** Awaits a promise of WebGPU's without wasting the processor. */
  waitForDevice<Result>(work: Promise<Result>): Promise<Result>;
  readonly files: FileSource;
  readonly workers: WorkerSource;
}

/** Somewhere that files come from: a disk, a server, or the files that a user dropped. */
export interface FileSource {
  /** The location of a path that was written in the file at `from`. */
  resolve(path: string, from: string): string;
  /** Rejects with an InputError that names the file and the cause. */
  read(location: string): Promise<Uint8Array>;
}

export interface WorkerSource {
  readonly cores: number;
  /** Starts a thread that serves `cpu/worker.ts`. */
  start(): WorkerHandle;
}

export interface WorkerHandle {
  readonly endpoint: Endpoint;
  /** Rejects if the thread dies. */
  readonly failed: Promise<never>;
  /** An idle thread does not keep the process alive. */
  setBusy(busy: boolean): void;
  terminate(): void;
}

/** Not every software adapter calls itself a fallback. */
export function isSoftware(info: GPUAdapterInfo): boolean {
  const name = `${info.architecture} ${info.device} ${info.description}`;
  return info.isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|softpipe|basic.render/i.test(name);
}

export function adapterName(info: GPUAdapterInfo): string {
  const name = [info.device, info.description].find(Boolean) ?? `${info.vendor} ${info.architecture}`.trim();
  return `${name.replace(/-+/g, ' ').trim() || 'unnamed adapter'}${isSoftware(info) ? ' (software)' : ''}`;
}
