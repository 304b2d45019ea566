import { sheetGrid } from '../../formats/movies/sheet.ts';
import type { Sequence } from '../../sequence.ts';
import { settingsIn } from '../flags.ts';
import { type Job, type Outcome, tenths } from '../job.ts';
import { withProgress } from '../progress.ts';
import { planOf, recipeOf, sizeOf, timingOf } from './plan.ts';
import { movieSink, numberedSink, type Sink } from './sinks.ts';
import type { Piece } from './source.ts';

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

  const recipe = recipeOf(job, (await job.source()).device, timingOf(plan));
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

/** The times are means. */
async function drawFrames(
  job: Job,
  { first, count, settingsAt }: Sequence,
  missing: readonly number[],
  sink: Sink,
  report: (done: number) => void,
): Promise<Pick<Outcome, 'ms' | 'warnings'>> {
  const size = sizeOf(job);
  const pieceAt = (turn: number): Piece => ({
    name: `frame ${missing[turn]}`,
    settings: { ...settingsIn(job.flags), ...settingsAt(missing[turn]) },
    size,
  });
  const order = { count: missing.length, plane: sink.plane, pieceAt };

  const ms = { prepare: 0, frame: 0 };
  const warnings = new Set<string>();
  let [frame, drawn] = [first, 0];
  const addKeptBefore = async (end: number): Promise<void> => {
    while (frame < end) await sink.add(frame++);
  };
  for await (const image of (await job.source()).draw(order, report)) {
    ms.prepare += image.ms.prepare / missing.length;
    ms.frame += image.ms.frame / missing.length;
    for (const warning of image.warnings ?? []) warnings.add(warning);
    await addKeptBefore(missing[drawn++]);
    await sink.add(frame++, image);
  }
  await addKeptBefore(first + count);
  return { ms: { prepare: tenths(ms.prepare), frame: tenths(ms.frame) }, warnings: [...warnings] };
}
