import { execFile, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'dist/cli/bin.js');

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'windhover-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const run = (program, args, cwd, env = {}) =>
  new Promise((resolve) => {
    execFile(program, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

export const windhover = (args, cwd, env = {}) => run(process.execPath, [BIN, ...args], cwd, env);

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
