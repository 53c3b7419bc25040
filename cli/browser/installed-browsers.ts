import { posix, win32 } from 'node:path';

/** What decides where programs are. */
export interface System {
  readonly platform: NodeJS.Platform;
  readonly env: Readonly<Record<string, string | undefined>>;
}

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'microsoft-edge', 'chromium', 'chromium-browser'];
const MAC_APPS = ['Google Chrome', 'Microsoft Edge', 'Chromium'];
const WINDOWS_COMMANDS = ['chrome', 'msedge', 'chromium'];
const WINDOWS_ROOTS = ['PROGRAMFILES', 'PROGRAMW6432', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'];
const WINDOWS_PROGRAMS = [
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'Chromium/Application/chrome.exe',
];

/** The paths that an installed Chrome, Edge or Chromium may have, best first. */
export function browserPaths(system: System): string[] {
  const commands = system.platform === 'win32' ? WINDOWS_COMMANDS : COMMANDS;
  return [...installPaths(system), ...commands.flatMap((command) => onPath(command, system))];
}

/** The paths that a user may mean by a program's path or name, best first. */
export function pathsNamed(name: string, system: System): string[] {
  if (system.platform === 'win32') {
    const program = unquoted(name);
    // The installers put no browser on the PATH.
    const installed = installPaths(system).filter((path) => win32.basename(path) === withExe(program).toLowerCase());
    return [withExe(program), ...onPath(program, system), ...installed];
  }
  const paths = [name, ...onPath(name, system)];
  return system.platform === 'darwin'
    ? [...paths.map(insideApp), ...installPaths(system).filter((path) => posix.basename(path) === name)]
    : paths;
}

function installPaths(system: System): string[] {
  if (system.platform === 'win32') {
    const roots = WINDOWS_ROOTS.flatMap((name) => variable(name, system) || []);
    return WINDOWS_PROGRAMS.flatMap((program) => roots.map((root) => win32.join(root, program)));
  }
  if (system.platform !== 'darwin') return [];
  const roots = ['/', variable('HOME', system)].filter(Boolean);
  return MAC_APPS.flatMap((app) => roots.map((root) => insideApp(posix.join(root, 'Applications', `${app}.app`))));
}

function onPath(command: string, system: System): string[] {
  const windows = system.platform === 'win32';
  return variable('PATH', system)
    .split(windows ? win32.delimiter : posix.delimiter)
    .filter(Boolean)
    .map((folder) => (windows ? win32.join(unquoted(folder), withExe(command)) : posix.join(folder, command)));
}

/** Windows ignores the case of a variable's name, but a worker thread's copy of its environment does not. */
function variable(name: string, { platform, env }: System): string {
  const key = platform === 'win32' ? Object.keys(env).find((other) => other.toUpperCase() === name) : name;
  return env[key ?? name] ?? '';
}

/** A macOS application is a folder, with its program inside. */
function insideApp(path: string): string {
  return path.replace(/([^/]+)\.app\/?$/, '$1.app/Contents/MacOS/$1');
}

function withExe(program: string): string {
  return /\.(exe|com|cmd|bat)$/i.test(program) ? program : `${program}.exe`;
}

/** The Windows command prompt keeps the quotes around a variable's value. */
function unquoted(text: string): string {
  return text.trim().replace(/^"(.*)"$/, '$1');
}
