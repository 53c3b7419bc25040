import { Command, CommanderError, Option } from 'commander';
import { CommandFailure, EXIT, formatLocations } from '../base/failure.js';
import { manifest } from '../base/installation.js';
import { MAP_EXTENSIONS, MODEL_EXTENSIONS, resolveTarget } from '../base/target.js';
import { dev } from './dev.js';
import { type ExportOptions, exportTarget } from './export/export.js';
import { HOSTS } from './export/packages.js';
import { fileFlag, numberFlag, parseSetting, parseSize, parseTimeOfDay, parseTolerance } from './flags.js';
import { init } from './init/init.js';
import { frameAt, isVideo, type RenderOptions, render } from './render.js';

const FILE = `a scene module (.ts, .js), a model (${MODEL_EXTENSIONS.join(', ')}), which is framed and lit for you, or a tile map (${MAP_EXTENSIONS.join(', ')})`;

/** Browsers slow down a GIF whose frames are shorter than this allows. */
const MAX_GIF_FPS = 50;

interface RenderFlags extends RenderOptions {
  readonly set?: Record<string, string>;
  readonly json?: boolean;
  readonly root?: string;
}

/** Describes a conflict between flags that are each valid alone. */
function conflictIn({ out, expect, time = 0, duration, fps, tolerance, update }: RenderFlags): string | undefined {
  if (out === undefined && expect === undefined)
    return 'Give --out FILE to write, or --expect GOLDEN.png to compare with.';
  if (isVideo(out) && expect !== undefined) return '--expect compares one picture, so --out must be one PNG.';
  if (/%[1-9]\d*d[^\\/]*$/.test(out ?? '')) return 'A frame number in --out is written %d, or with a zero, as in %04d.';
  if (duration !== undefined && frameAt(time + duration, fps) === frameAt(time, fps))
    return `At ${fps} fps, no frame falls between ${time} and ${time + duration} seconds.`;
  if (tolerance && expect === undefined) return '--tolerance needs --expect.';
  if (update && expect === undefined) return '--update needs --expect.';
  if (!isVideo(out) && duration !== undefined)
    return '--duration needs an --out with many frames: a .webm, a .gif, or numbered files such as frames/%04d.png.';
  return /\.gif$/i.test(out ?? '') && fps > MAX_GIF_FPS ? `A GIF plays at ${MAX_GIF_FPS} fps at most.` : undefined;
}

/** `beforeWork` is called before a render or an export starts. */
function createProgram(beforeWork: () => void): Command {
  const timeout = new Option('--timeout <seconds>', 'real time that the scene may go without progress')
    .argParser(numberFlag('from 0 to 1000000 seconds', (time) => time > 0 && time <= 1e6))
    .default(120);
  const root = new Option(
    '--root <folder>',
    "where a model or a map may read files (default: a model's folder; the one above a map's, or the working folder)",
  );

  const program = new Command('windhover')
    .description('Starts, runs, renders and exports Windhover scenes.')
    .version(manifest.version)
    .exitOverride();

  program
    .command('init')
    .description('write a small project with a scene, a test and a CI workflow')
    .argument('<folder>', 'where to write it; no file in it is overwritten')
    .action((folder: string) => console.log(init(folder)));

  program
    .command('dev')
    .description('serve a scene on 127.0.0.1, with live reload, and record what is played')
    .argument('<file>', FILE)
    .option(
      '--port <number>',
      'the port; by default 4400, or another if that is taken',
      numberFlag('a port from 0 to 65535', (port) => Number.isInteger(port) && port >= 0 && port <= 65_535),
    )
    .addOption(root)
    .action(async (file: string, flags: { port?: number; root?: string }) => {
      const server = await dev(await resolveTarget(file, flags.root), flags.port);
      console.log(`${file} is at ${server.url}`);
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
    });

  program
    .command('render')
    .description('render a picture or a video, with no window')
    .argument('<file>', FILE)
    .option(
      '--out <file>',
      'a .png, a .webm, a .gif, or numbered frames such as frames/%04d.png',
      fileFlag('.png', '.webm', '.gif'),
    )
    .option('--size <WxH>', "in pixels (default: 640x360, the replay's, or a tile map's own)", parseSize)
    .option(
      '--time <seconds>',
      "simulated time to run first (default: 0, or for one picture, the replay's end)",
      numberFlag('0 or more seconds', (time) => time >= 0),
    )
    .option(
      '--duration <seconds>',
      "a video's length (default: 5, or to the replay's end)",
      numberFlag('more than 0 seconds', (time) => time > 0),
    )
    .option(
      '--fps <number>',
      'frames a second',
      numberFlag('from 0.01 to 240', (fps) => fps >= 0.01 && fps <= 240),
      30,
    )
    .option(
      '--seed <number>',
      "the seed of world.random (default: 1, or the replay's)",
      numberFlag('a number', () => true),
    )
    .option('--set <name=value>', "one of the scene's settings; give it once for each", parseSetting)
    .option('--time-of-day <HH:MM>', "where a wallpaper's clock starts (default: 12:00)", parseTimeOfDay)
    .option('--input <replay>', 'a replay file to play')
    .option('--expect <golden>', 'a PNG that the picture must match', fileFlag('.png'))
    .option('--update', 'accept the picture as the golden, as WINDHOVER_UPDATE=1 does')
    .option(
      '--tolerance <pixels,color>',
      'how many pixels may be off by more than how much (default: 2,4)',
      parseTolerance,
    )
    .addOption(root)
    .addOption(timeout)
    .option('--json', "print stats, warnings and a model's measures as one JSON object")
    .action(async (file: string, flags: RenderFlags) => {
      const conflict = conflictIn(flags);
      if (conflict) throw new CommandFailure(conflict, EXIT.usage);
      beforeWork();
      const { out, expect, set = {}, json } = flags;
      const { report, size, frames, matched } = await render(await resolveTarget(file, flags.root), {
        ...flags,
        settings: set,
      });
      for (const warning of report.warnings) console.error(`warning: ${warning}`);
      const length = isVideo(out) ? `, ${frames} ${frames === 1 ? 'frame' : 'frames'}` : '';
      const lines = [matched && `The picture matches ${expect}.`, out && `Wrote ${out} (${size.join('x')}${length}).`];
      for (const line of json ? [JSON.stringify(report)] : lines) if (line) console.log(line);
    });

  program
    .command('export')
    .description('make a live wallpaper, or one page that runs anywhere with no server')
    .argument('<file>', FILE)
    .addOption(
      new Option('--host <host>', 'html is one file, wallpaper-engine a folder, and lively a zip')
        .choices(HOSTS)
        .default('html'),
    )
    .requiredOption('--out <path>', 'where to write it; only an earlier export is replaced')
    .option(
      '--set <name=value>',
      "a new default for one of the scene's settings, or for fps, quality or motion",
      parseSetting,
    )
    .option(
      '--time <seconds>',
      'the moment that the preview shows',
      numberFlag('0 or more seconds', (time) => time >= 0),
      2,
    )
    .option(
      '--interactive',
      'take input as a game does (default: for html, if the scene reads input and is no wallpaper)',
    )
    .option('--no-interactive', 'leave all input to the page, as a background does')
    .addOption(
      new Option('--render <mode>', 'on-demand sleeps while nothing changes')
        .choices(['continuous', 'on-demand'])
        .default('continuous'),
    )
    .addOption(root)
    .addOption(timeout)
    .action(async (file: string, options: ExportOptions & { root?: string }) => {
      beforeWork();
      const { bytes, interactive, warnings } = await exportTarget(await resolveTarget(file, options.root), options);
      for (const warning of warnings) console.error(`warning: ${warning}`);
      const hint =
        options.host === 'html' && options.interactive === undefined ? ' For a game, add --interactive.' : '';
      const kind = interactive
        ? 'as a game, which takes input.'
        : `as a background, which leaves input to the page.${hint}`;
      console.log(`Wrote ${options.out} (${Math.ceil(bytes / 1024)} KB), ${kind}`);
    });

  return program;
}

/** Runs one command line, and returns its exit code. `dev` goes on serving after that. */
export async function runCommand(args: readonly string[], beforeWork: () => void = () => {}): Promise<number> {
  try {
    await createProgram(beforeWork).parseAsync(args, { from: 'user' });
    return EXIT.done;
  } catch (error) {
    // Commander has printed its own message.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    if (!(error instanceof CommandFailure)) throw error;
    console.error(`error: ${error.message}${formatLocations(error.locations)}`);
    return error.exitCode;
  }
}
