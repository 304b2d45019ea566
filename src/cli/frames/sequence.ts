import { setImmediate as nextTurn } from 'node:timers/promises';
import { sheetGrid } from '../../formats/movies/sheet.ts';
import type { Sequence } from '../../sequence.ts';
import { settingsIn } from '../flags.ts';
import { type Job, type Outcome, tenths } from '../job.ts';
import { withProgress } from '../progress.ts';
import { planOf, recipeOf, sizeOf } from './plan.ts';
import { movieSink, numberedSink, type Sink } from './sinks.ts';

export async function renderSequence(job: Job): Promise<Outcome> {
  const { scene, flags, destination } = job;
  const { kind, path } = destination;
  const plan = planOf(job);
  const { first, count, fps } = plan;
  const frames = Array.from({ length: count }, (_, i) => first + i);
  const [width, height] = sizeOf(job);
  const shape = { width, height, fps, count, columns: flags.columns };
  const grid = kind === 'sheet' ? sheetGrid(shape) : undefined;
  const sink =
    kind === 'numbered' || kind === 'picture'
      ? numberedSink(destination, frames)
      : movieSink(path, kind, shape, scene.background === 'transparent');

  const recipe = recipeOf(job, plan, (await job.renderer()).device);
  if (flags.resume) sink.journal.checkResumable(recipe, frames, path);
  const missing = flags.resume ? frames.filter((frame) => !sink.journal.has(frame)) : frames;
  try {
    const cautions = await sink.open();
    sink.journal.begin(recipe);
    const { ms, warnings } = await withProgress(`Drawing ${missing.length} frames`, (onProgress) =>
      drawFrames(job, plan, missing, sink, onProgress),
    );
    await sink.close();

    const [drawn, kept] = [missing.length, count - missing.length];
    const layout = grid ? `in ${grid.columns} columns` : `at ${fps} a second`;
    const summary = `${count} frame${count === 1 ? '' : 's'} of ${width} x ${height} ${layout}`;
    return {
      ms,
      stats: {},
      warnings: [...cautions, ...warnings],
      details: { frames: { first, count, fps, drawn, kept, ...grid } },
      lines: [`Wrote ${path}: ${summary}${kept > 0 ? `, ${kept} of them drawn earlier` : ''}.`],
    };
  } catch (error) {
    // The first error is the one to tell.
    await sink.abandon().catch(() => {});
    throw error;
  }
}

/** Each frame is drawn while the one before is encoded, so two are in memory at most. The times are means. */
async function drawFrames(
  job: Job,
  { first, count, settingsAt }: Sequence,
  missing: readonly number[],
  sink: Sink,
  report: (done: number) => void,
): Promise<Pick<Outcome, 'ms' | 'warnings'>> {
  const renderer = await job.renderer();
  const stop = new AbortController();
  const draw = (turn: number) => {
    if (turn === missing.length) return undefined;
    const onProgress = (done: number): void => report((turn + done) / missing.length);
    const settings = { ...settingsIn(job.flags), ...settingsAt(missing[turn]) };
    const drawing = renderer.render(job.scene, { ...settings, signal: stop.signal, onProgress });
    // It may fail before it is awaited.
    drawing.catch(() => {});
    return drawing;
  };

  const ms = { prepare: 0, frame: 0 };
  const warnings = new Set<string>();
  let drawn = 0;
  let next = draw(0);
  try {
    for (let frame = first; frame < first + count; frame++) {
      const image = frame === missing[drawn] ? await next : undefined;
      if (image) {
        report(++drawn / missing.length);
        next = draw(drawn);
        ms.prepare += image.ms.prepare / missing.length;
        ms.frame += image.ms.frame / missing.length;
        for (const warning of image.warnings ?? []) warnings.add(warning);
      }
      // The device gets its work before encoding takes this thread.
      await nextTurn();
      await sink.add(frame, image);
    }
  } finally {
    stop.abort();
    await next?.catch(() => {});
  }
  return { ms: { prepare: tenths(ms.prepare), frame: tenths(ms.frame) }, warnings: [...warnings] };
}
