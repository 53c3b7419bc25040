import { execFile, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { onTestFinished, vi } from 'vitest';
import { withoutShell } from './platform.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'dist/cli/bin.js');

/** Removes a file or a folder. Windows refuses while a process that is ending still has it open. */
export const remove = (path) => rmSync(path, { recursive: true, force: true, maxRetries: 10 });

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  // The command reports real paths. macOS reaches this folder by a symlink, and Windows may by a short name.
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'windhover-test-')));
  onTestFinished(() => remove(folder));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const run = (program, args, cwd, env = {}) =>
  new Promise((resolve) => {
    execFile(...withoutShell(program, args), { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

/** Runs the command as a process of its own, with a browser of its own. */
export const spawnWindhover = (args, cwd, env = {}) => run(process.execPath, [BIN, ...args], cwd, env);

let lastCommand: Promise<unknown> = Promise.resolve();

/**
 * Runs the command in this process, where it shares the worker's browser and so takes a fraction of the time. Calls take turns,
 * since the working folder, the environment and the console are the process's.
 */
export function windhover(args, cwd, env = {}) {
  const result = lastCommand.then(() => runHere(args, cwd, env));
  lastCommand = result.catch(() => {});
  return result;
}

async function runHere(args, cwd, env) {
  const { runCommand } = await import('../../dist/cli/commands/program.js');
  const output = { stdout: '', stderr: '' };
  const writeTo = (stream) => (text) => Boolean(Object.assign(output, { [stream]: output[stream] + text }));
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation(writeTo('stdout')),
    vi.spyOn(process.stderr, 'write').mockImplementation(writeTo('stderr')),
    vi.spyOn(console, 'log').mockImplementation((line) => writeTo('stdout')(`${line}\n`)),
    vi.spyOn(console, 'error').mockImplementation((line) => writeTo('stderr')(`${line}\n`)),
  ];
  const before = { cwd: process.cwd(), env: process.env };
  process.chdir(cwd);
  process.env = { ...process.env, ...env };
  try {
    const code = await runCommand(args);
    return { code, ...output };
  } finally {
    process.chdir(before.cwd);
    process.env = before.env;
    for (const spy of spies) spy.mockRestore();
  }
}

/** Starts a Node program that prints an address, and stops it when the test ends. */
export function startServer(args, cwd) {
  const child = spawn(process.execPath, args, { cwd });
  const exited = new Promise((resolve) => child.on('exit', resolve));
  const stop = () => {
    child.kill();
    return exited;
  };
  onTestFinished(stop);
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (data) => resolve({ url: /http:\S+/.exec(data)?.[0], stop }));
    exited.then((code) => reject(new Error(`The server ended with code ${code}.`)));
  });
}

export function readPng(source) {
  const png = PNG.sync.read(typeof source === 'string' ? readFileSync(source) : source);
  return { ...png, at: (x, y) => [...png.data.subarray((y * png.width + x) * 4).subarray(0, 4)] };
}

export function solidPng(rgba, size = 2) {
  const png = new PNG({ width: size, height: size });
  for (let i = 0; i < png.data.length; i++) png.data[i] = rgba[i % 4];
  return PNG.sync.write(png);
}

/** The text of a scene module, whose set-up starts on line 3. */
export const sceneText = (body, rest = '') =>
  `import * as W from 'windhover';\nexport default W.defineScene({ ${rest} async setup(world: W.World) {\n${body}\n} });`;

/** Set-up for a flat view in which a unit is a pixel, with `square(x, y, side, color)` from the canvas's top left. */
export const FLAT = `const { width, height } = world.viewport; world.spawn(W.Transform({ position: [width / 2, -height / 2, 9] }), W.Camera({ projection: 'orthographic', height })); const square = (x, y, side, color) => world.spawn(W.Transform({ position: [x, -y, 0] }), W.Sprite({ size: [side, side], anchor: [0, 0], color }));`;
