import { unwatchFile, watchFile } from 'node:fs';
import { platform } from '#platform';
import { loadFrom } from '../../load.ts';
import type { FileSource } from '../../platform.ts';
import type { Manifest } from '../../viewer/opening/manifest.ts';

/** Polling also sees a file that an editor replaces, or that is not there yet. */
const POLL_MS = 250;

/** The file that `view` was given, and those that loading it reads. They are watched for changes. */
export class OpenedScene {
  manifest: Manifest;
  private watched: ReadonlySet<string> = new Set();
  private lastSurvey: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    location: string,
    private readonly onChange: () => void,
  ) {
    this.manifest = { location, links: [], readable: [] };
  }

  /** Loads the scene to learn its files. If that fails, they are those that lead the page to the same fault. */
  async survey(): Promise<void> {
    const manifest: Manifest = { location: this.manifest.location, links: [], readable: [] };
    const asked = new Set<string>();
    const recording: FileSource = {
      resolve(path, from) {
        const location = platform.files.resolve(path, from);
        manifest.links.push({ path, from, location });
        return location;
      },
      async read(location) {
        asked.add(location);
        const bytes = await platform.files.read(location);
        manifest.readable.push(location);
        return bytes;
      },
    };
    try {
      await loadFrom(recording, manifest.location);
    } finally {
      this.manifest = manifest;
      this.watch(this.isClosed ? new Set() : asked);
    }
  }

  close(): void {
    this.isClosed = true;
    this.watch(new Set());
  }

  private readonly changed = (now: { mtimeMs: number }, before: { mtimeMs: number }): void => {
    // A file that is missing is reported once when the watch starts.
    if (now.mtimeMs === 0 && before.mtimeMs === 0) return;
    this.lastSurvey = this.lastSurvey.then(() => this.survey()).then(this.onChange, this.onChange);
  };

  private watch(files: ReadonlySet<string>): void {
    for (const file of this.watched) if (!files.has(file)) unwatchFile(file, this.changed);
    for (const file of files)
      if (!this.watched.has(file)) watchFile(file, { interval: POLL_MS, persistent: false }, this.changed);
    this.watched = files;
  }
}
