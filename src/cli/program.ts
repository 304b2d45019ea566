import { Command, InvalidArgumentError, Option } from 'commander';
import { addBakingFlags, addSetFlag, addSettingFlags } from './flags.ts';
import { hidePasswords } from './queue/address.ts';
import { EXIT, report } from './report.ts';
import { VERSION } from './version.ts';
import { expandWildcards } from './wildcards.ts';

/** Runs one command line, and gives the exit status. */
export async function run(args: readonly string[]): Promise<number> {
  let status = EXIT.done;
  const program = new Command('twinray')
    .description('Draws 3D scenes in WebGPU compute shaders, and checks the pictures against a CPU twin.')
    .version(VERSION, '--version', 'print the version')
    .configureOutput({
      writeOut: (text) => console.log(text.trimEnd()),
      outputError: (message) => console.error(`twinray: ${hidePasswords(oneLine(message))}`),
    })
    .exitOverride();

  const render = program
    .command('render')
    .description('write a picture, numbered frames or a movie')
    .argument('<file...>', 'scenes or models')
    .requiredOption(
      '-o, --output <file>',
      'its extension chooses the format; %04d stands for the frame, and {name} for the input',
    )
    .addOption(deviceOption())
    .option('--repeat <n>', 'draw the frame n times, and report the fastest', wholeNumber(1, 10_000), 1)
    .option('--stats', 'count rays and other work')
    .option('--frames <first-last>', 'the frames to draw, as in 0-47 (default: the whole animation)', frameRange)
    .option('--fps <n>', 'frames a second (default: 24)', positiveNumber)
    .option('--turntable', 'circle the camera once over the frames')
    .option('--sheet', 'lay the frames out in one PNG')
    .option('--columns <n>', 'frames in each row of the sheet', wholeNumber(1, 16384))
    .option('--resume', 'draw only the frames or bands that an earlier run did not finish')
    .option('--queue <url>', 'hand the drawing out to workers, through redis://HOST:PORT')
    .option('--wait <seconds>', 'how long to do without Redis or workers (default: 300)', wholeNumber(0, 1_000_000))
    .addOption(leaseOption('how soon workers drop the jobs of this command, if it dies'))
    .action(async (files, options) => {
      status = await (await import('./render.ts')).render(await expandWildcards(files), options);
    });

  program
    .command('worker')
    .description('draw what render --queue hands out')
    .requiredOption('--queue <url>', 'the Redis server, as in redis://HOST:PORT')
    .addOption(deviceOption())
    .addOption(leaseOption("how soon this worker's job goes to another, if it dies"))
    .action(async (options) => (await import('./queue/worker.ts')).work(options));

  const compare = program
    .command('compare')
    .description("compare a scene's GPU and CPU pictures, or two picture files")
    .argument('<file>', 'a scene, a model or a picture')
    .argument('[other]', 'a second picture')
    .option('-o, --output <file>', 'write a picture of the difference, or a report if it ends in .html')
    .action(async (file, other, options) => {
      const pass = await (await import('./compare.ts')).compareCommand(file, other, options);
      status = pass ? EXIT.done : EXIT.picturesDiffer;
    });

  const probe = program
    .command('probe')
    .description('say why one pixel has its colour, on the GPU and on the twin')
    .argument('<file>', 'a scene or a model')
    .argument('<x>', 'the column, from 0 at the left', finiteNumber)
    .argument('<y>', 'the row, from 0 at the top', finiteNumber)
    .addOption(
      new Option('--device <kind>', 'cpu asks the twin alone, and gpu insists on a GPU')
        .choices(['auto', 'gpu', 'cpu'])
        .default('auto'),
    )
    .action(async (file, x, y, options) => {
      const agree = await (await import('./probe.ts')).probeCommand(file, [x, y], options);
      status = agree ? EXIT.done : EXIT.picturesDiffer;
    });

  const info = program
    .command('info')
    .description('say what a file holds')
    .argument('<file>', 'a scene or a model')
    .action(async (file, options) => (await import('./info.ts')).info(file, options));

  const exporter = program
    .command('export')
    .description('write the geometry as GLB, OBJ or STL')
    .argument('<file>', 'a scene or a model')
    .requiredOption('-o, --output <file>', 'the model; its extension chooses the format')
    .option('--time <seconds>', "the moment to take; the default is the scene's", finiteNumber)
    .action(async (file, options) => (await import('./export.ts')).exportCommand(file, options));
  addBakingFlags(exporter);

  const devices = program
    .command('devices')
    .description('list the adapters found')
    .action(async (options) => (await import('./devices.ts')).devices(options));

  program
    .command('view')
    .description('serve the viewer on this machine')
    .argument('[file]', 'a scene or a model to open')
    .option('--port <n>', 'the port to listen on', wholeNumber(0, 65535))
    .action(async (file, options) => (await import('./view.ts')).view(file, options));

  for (const command of [render, compare, probe, info, exporter, devices])
    command.option('--json', 'print one JSON object');
  for (const command of [render, compare, probe]) addSettingFlags(command);
  addSetFlag(info);

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    return report(error);
  }
}

const deviceOption = (): Option =>
  new Option('--device <kind>', 'auto takes a hardware adapter, else the twin')
    .choices(['auto', 'gpu', 'cpu'])
    .default('auto');

const leaseOption = (help: string): Option =>
  new Option('--lease <seconds>', `${help} (default: 15)`).argParser(wholeNumber(1, 3600));

const oneLine = (message: string): string =>
  message
    .replace(/^error: /, '')
    .trim()
    .replaceAll('\n', ' ');

function finiteNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

function positiveNumber(text: string): number {
  if (finiteNumber(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be above 0.');
}

export function frameRange(text: string): [first: number, last: number] {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  if (Number(first) <= Number(last)) return [Number(first), Number(last)];
  throw new InvalidArgumentError('It must be one frame, or the first and the last, as in 0-47.');
}

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}
