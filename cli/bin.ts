#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { dev } from './dev.js';
import { CommandFailure, EXIT } from './failure.js';
import { render } from './render.js';
import { resolveTarget } from './target.js';

const FILE = 'a scene module (.ts, .js), or a model (.obj), which is framed and lit for you';
const LONGEST_SIDE = 8192;

interface RenderFlags {
  readonly out: string;
  readonly size: { readonly width: number; readonly height: number };
  readonly time: number;
  readonly seed: number;
  readonly timeout: number;
  readonly json?: boolean;
}

function numberFlag(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

function parseSize(text: string): RenderFlags['size'] {
  const [, width, height] = /^(\d+)[x×](\d+)$/i.exec(text)?.map(Number) ?? [];
  if ([width, height].every((side) => side >= 1 && side <= LONGEST_SIDE)) return { width, height };
  throw new InvalidArgumentError(`It must be WIDTHxHEIGHT, such as 640x360, with each from 1 to ${LONGEST_SIDE}.`);
}

function parseOut(path: string): string {
  if (/\.png$/i.test(path)) return path;
  throw new InvalidArgumentError('It must end in .png.');
}

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};
const program = new Command('windhover')
  .description('Runs and renders Windhover scenes.')
  .version(version)
  .exitOverride();

program
  .command('dev')
  .description('serve a scene on 127.0.0.1, with live reload')
  .argument('<file>', FILE)
  .option(
    '--port <number>',
    'the port; by default 4400, or another if that is taken',
    numberFlag('a port from 0 to 65535', (port) => Number.isInteger(port) && port >= 0 && port <= 65_535),
  )
  .action(async (file: string, { port }: { port?: number }) => {
    const server = await dev(await resolveTarget(file), port);
    console.log(`${file} is at ${server.url}`);
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
  });

program
  .command('render')
  .description('render a frame to a PNG, with no window')
  .argument('<file>', FILE)
  .requiredOption('--out <file>', 'the PNG to write', parseOut)
  .addOption(
    new Option('--size <WxH>', 'in pixels').argParser(parseSize).default({ width: 640, height: 360 }, '640x360'),
  )
  .option(
    '--time <seconds>',
    'simulated time to run first',
    numberFlag('0 or more seconds', (time) => time >= 0),
    0,
  )
  .option(
    '--seed <number>',
    'the seed of world.random',
    numberFlag('a number', () => true),
    1,
  )
  .option(
    '--timeout <seconds>',
    'real time to wait for the scene',
    numberFlag('from 0 to 1000000 seconds', (time) => time > 0 && time <= 1e6),
    120,
  )
  .option('--json', "print stats, warnings and a model's measures as one JSON object")
  .action(async (file: string, { out, size, time, seed, timeout, json }: RenderFlags) => {
    const report = await render(await resolveTarget(file), { out, ...size, time, seed, timeout });
    for (const warning of report.warnings) console.error(`warning: ${warning}`);
    console.log(json ? JSON.stringify(report) : `Wrote ${out} (${size.width}x${size.height}).`);
  });

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
  else if (error instanceof CommandFailure) {
    console.error(`error: ${error.message}`);
    process.exitCode = error.exitCode;
  } else throw error;
}
