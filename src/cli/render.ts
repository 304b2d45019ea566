import { dirname, relative } from 'node:path';
import { InputError } from '../errors.ts';
import { startWorkersAhead } from '../node/workers.ts';
import { createRenderer, type Renderer } from '../renderer.ts';
import type { Scene } from '../scene/scene.ts';
import { type Destination, destinationsFor } from './destination.ts';
import { checkFfmpeg, isVideo } from './frames/ffmpeg.ts';
import { digestOf } from './frames/journal.ts';
import { renderSequence } from './frames/sequence.ts';
import { localSource, type Source } from './frames/source.ts';
import { type RenderFlags, tenths } from './job.ts';
import { blaming, filesFor, openScene } from './open.ts';
import { Packer, type Parcel } from './queue/parcel.ts';
import { Submitter } from './queue/submitter.ts';
import { EXIT, report } from './report.ts';
import { renderStill } from './still.ts';

/** Gives the exit status. Of several files, one that fails is reported and the rest go on. */
export async function render(files: readonly string[], flags: RenderFlags): Promise<number> {
  checkUsage(files, flags);
  const destinations = destinationsFor(files, flags.output, flags.sheet ?? false);
  const [{ kind, path }] = destinations;
  if (kind !== 'picture' && (flags.repeat > 1 || flags.stats)) {
    throw new InputError('--repeat and --stats measure one picture, not a sequence');
  }
  if (isVideo(kind)) await checkFfmpeg(kind, path);

  const device = new SharedDevice(flags);
  try {
    if (files.length > 1) return await renderEach(destinations, flags, device);
    const result = await renderFile(destinations[0], flags, device);
    if (flags.json) console.log(JSON.stringify(result));
    return EXIT.done;
  } finally {
    device.close();
  }
}

function checkUsage(files: readonly string[], flags: RenderFlags): void {
  const { columns, sheet, queue, lease, wait, repeat, resume, output } = flags;
  // As a file's name, it would be printed with its password.
  if ([...files, output].some((name) => /^rediss?:/i.test(name)))
    throw new InputError('a Redis URL goes after --queue');
  if (columns && !sheet) throw new InputError('--columns needs --sheet');
  if (queue === undefined && (lease ?? wait) !== undefined) throw new InputError('--lease and --wait need --queue');
  if (repeat > 1 && (queue !== undefined || resume)) {
    throw new InputError('--repeat times one whole picture on this machine, so it takes no --queue or --resume');
  }
}

async function renderEach(destinations: Destination[], flags: RenderFlags, device: SharedDevice): Promise<number> {
  const files: object[] = [];
  let [status, failed] = [EXIT.done, 0];
  for (const destination of destinations) {
    const { input: file, path: output } = destination;
    try {
      files.push({ file, output, ...(await renderFile(destination, flags, device)) });
    } catch (error) {
      // An error of the device, or about a texture or the output, would not say which input it ended.
      if (!(error instanceof InputError) || error.place.file !== file) console.error(`twinray: skipped ${file}:`);
      status = Math.max(status, report(error));
      failed++;
      files.push({ file, error: (error as Error).message });
      if (!(error instanceof InputError)) device.release();
    }
  }
  if (failed > 0) console.error(`twinray: ${failed} of ${files.length} files failed`);
  if (flags.json) console.log(JSON.stringify({ files, failed }));
  return status;
}

/** Gives what `--json` prints. */
async function renderFile(destination: Destination, flags: RenderFlags, shared: SharedDevice): Promise<object> {
  const { input } = destination;
  const isStill = destination.kind === 'picture';
  const sources: Record<string, string> = {};
  const started = performance.now();
  const isResumable = !isStill || flags.resume || flags.queue !== undefined;
  const files = filesFor(input, flags.set, (file, bytes) => {
    if (isResumable) sources[relative(dirname(input), file)] = digestOf(bytes);
  });
  const packer = flags.queue === undefined ? undefined : new Packer(files);
  const scene = await openScene(input, flags, packer ?? files);
  const load = tenths(performance.now() - started);

  let opened: Promise<Source> | undefined;
  const source = (): Promise<Source> => (opened ??= shared.source(scene, packer?.pack(input, flags.set)));
  const job = { scene, sources, destination, flags, source, renderer: () => shared.renderer() };
  const { ms, stats, warnings, details, lines } = await blaming(input, () =>
    isStill ? renderStill(job) : renderSequence(job),
  );
  for (const warning of warnings) console.error(`warning: ${input}: ${warning}`);
  if (!flags.json) for (const line of lines) console.log(line);
  const allWarnings = [...(scene.assets?.warnings ?? []), ...warnings];
  return { ...(await source()).credits(), ms: { load, ...ms }, stats, warnings: allWarnings, ...details };
}

/** One renderer or queue for all the files, so that threads, shaders and connections are made once. */
class SharedDevice {
  private started?: Renderer;
  private submitter?: Submitter;

  constructor(private readonly flags: RenderFlags) {}

  async renderer(): Promise<Renderer> {
    if (this.started) return this.started;
    this.started = await createRenderer({ device: this.flags.device });
    if (this.started.device === 'cpu') startWorkersAhead();
    if (this.flags.device === 'auto') {
      const why = this.started.device === 'cpu' ? ', since there is no hardware adapter' : '';
      console.error(`Drawing on ${this.started.adapter}${why}.`);
    }
    return this.started;
  }

  async source(scene: Scene, parcel?: Parcel): Promise<Source> {
    const { queue } = this.flags;
    if (queue === undefined || !parcel) return localSource(await this.renderer(), scene);
    this.submitter ??= await Submitter.open({ ...this.flags, queue });
    return this.submitter.sourceOf(parcel);
  }

  close(): void {
    this.release();
    this.submitter?.close();
  }

  release(): void {
    this.started?.dispose();
    this.started = undefined;
  }
}
