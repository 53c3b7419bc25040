import { win32 } from 'node:path';

export const WINDOWS = process.platform === 'win32';

/** Whether something cannot be tested here. If so, it says what and why, which the runner's count of skips does not. */
export function skipping(what, unless, because) {
  if (!unless) console.warn(`Skipped ${what}: ${because}.`);
  return !unless;
}

/** A file's name, less the characters that a platform forbids. */
export const legalName = (name, platform = process.platform) =>
  platform === 'win32' ? name.replace(/[<>:"|?*]/g, '') : name;

/** The program and arguments that run a command with no shell. On Windows, npm and npx are batch files, which need one. */
export function withoutShell(program, args, { platform, execPath, env } = process) {
  if (platform !== 'win32' || !['npm', 'npx'].includes(program)) return [program, args];
  const scripts = /np[mx]-cli\.js$/.test(env.npm_execpath ?? '')
    ? win32.dirname(env.npm_execpath)
    : win32.join(win32.dirname(execPath), 'node_modules/npm/bin');
  return [execPath, [win32.join(scripts, `${program}-cli.js`), ...args]];
}
