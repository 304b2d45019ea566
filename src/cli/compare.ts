import { platform } from '#platform';
import type { Backend } from '../backend.ts';
import { InputError } from '../errors.ts';
import { decodeImage } from '../formats/decode.ts';
import { extensionOf, fileName } from '../formats/names.ts';
import { compare, DEFAULT_RULE } from '../image/compare.ts';
import { differenceImage } from '../image/difference.ts';
import type { Image } from '../image/image.ts';
import { compareDevices } from '../parity.ts';
import { Preparer } from '../prepare/prepare.ts';
import { createBackend } from '../renderer.ts';
import { describeRule, exhibitOf, type Judged, percent } from '../viewer/compare/exhibit.ts';
import { reportPage } from './compare-report.ts';
import { type SceneFlags, settingsIn } from './flags.ts';
import { blaming, openScene } from './open.ts';
import { checkWritable, pictureWriter, writeWhole } from './output.ts';
import { withProgress } from './progress.ts';

type Flags = SceneFlags & { output?: string; json?: boolean };

/** Whether the pictures agree. */
export async function compareCommand(file: string, other: string | undefined, flags: Flags): Promise<boolean> {
  const title = other === undefined ? `${fileName(file)}: GPU against CPU` : `${file} against ${other}`;
  const write = flags.output === undefined ? undefined : writerOf(flags.output, title);
  const verdict = await (other === undefined ? judgeScene(file, flags) : judgeFiles(file, other, flags));
  await write?.(verdict);
  console.log(flags.json ? JSON.stringify(verdict.comparison) : describe(verdict));
  return verdict.comparison.pass;
}

/** Writes a page or a picture, as the file's name asks. A fault in the name is found now. */
function writerOf(file: string, title: string): (judged: Judged) => Promise<void> {
  if (!['html', 'htm'].includes(extensionOf(file))) {
    const write = pictureWriter(file);
    return ({ pictures, rule }) => write(differenceImage(...pictures, rule));
  }
  checkWritable(file);
  return async (judged) => writeWhole(file, Buffer.from(reportPage(title, exhibitOf(judged))));
}

async function judgeScene(file: string, flags: Flags): Promise<Judged> {
  const scene = await openScene(file, flags);
  const frame = await blaming(file, async () => new Preparer().prepare(scene, settingsIn(flags)));
  const backends: Backend[] = [await createBackend('gpu'), await createBackend('cpu')];
  try {
    const { gpu, cpu, ...judged } = await withProgress('Comparing', (onProgress) =>
      compareDevices(backends[0], backends[1], frame, { onProgress }),
    );
    return { names: [backends[0].adapter, backends[1].adapter], pictures: [gpu, cpu], ...judged };
  } finally {
    for (const backend of backends) backend.dispose();
  }
}

async function judgeFiles(a: string, b: string, flags: Flags): Promise<Judged> {
  if (flags.set || Object.keys(settingsIn(flags)).length > 0) {
    throw new InputError('settings apply to a scene; two pictures are compared as they are');
  }
  const read = async (file: string): Promise<Image> => decodeImage(await platform.files.read(file), file);
  const pictures = [await read(a), await read(b)] as const;
  const comparison = await blaming(`${a} and ${b}`, async () => compare(...pictures));
  return { names: [a, b], pictures, comparison, rule: DEFAULT_RULE };
}

function describe({ names, comparison: { pass, differing, maxError, psnr, flip }, rule }: Judged): string {
  return [
    `${pass ? 'PASS' : 'FAIL'}: ${names.join(' against ')}`,
    `  differing pixels  ${percent(differing)} (${describeRule(rule)})`,
    `  largest error     ${Math.round(255 * maxError)}/255`,
    `  PSNR              ${psnr.toFixed(1)} dB`,
    `  mean FLIP         ${flip.toFixed(5)}`,
  ].join('\n');
}
