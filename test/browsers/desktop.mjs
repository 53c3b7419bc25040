// A display with no screen, and the programs that run on it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** What every browser here needs, as Debian names it. */
export const DESKTOP_PACKAGES = ['xvfb', 'libgl1-mesa-dri', 'libegl1', 'libgles2', 'dbus-daemon'];

/** Those of some Debian packages that are not installed. */
export function lacking(packages) {
  const status = (name) => spawnSync('dpkg-query', ['-W', '-f', `$\{Status}`, name], { encoding: 'utf8' }).stdout ?? '';
  return packages.filter((name) => !status(name).includes('ok installed'));
}

/** Starts Xvfb on a free display. `start` runs a program there, with a home and a session bus of its own, and returns what stops it. */
export async function openDesktop(folder, onEnd) {
  const launch = (command, options) => {
    // In a group of its own, so that its helper processes end with it.
    const child = spawn(command[0], command.slice(1), { ...options, detached: true });
    const stop = () => {
      try {
        process.kill(-child.pid, 'SIGKILL');
      } catch {
        // It has ended.
      }
    };
    onEnd(stop);
    return { child, stop };
  };
  const screen = ['-screen', '0', '1024x768x24', '-nolisten', 'tcp'];
  const { child } = launch(['Xvfb', '-displayfd', '1', ...screen], { stdio: ['ignore', 'pipe', 'ignore'] });
  // Killed outright, it would leave its socket behind.
  onEnd(() => child.kill() && once(child, 'exit'));
  const [display] = await once(child.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
  return {
    folder,
    start(name, command, env = {}) {
      const home = join(folder, name);
      mkdirSync(home, { recursive: true, mode: 0o700 });
      const log = openSync(join(folder, `${name}.log`), 'a');
      const own = {
        HOME: home,
        XDG_RUNTIME_DIR: home,
        DISPLAY: `:${String(display).trim()}`,
        LIBGL_ALWAYS_SOFTWARE: '1',
      };
      const options = { env: { PATH: process.env.PATH, LANG: 'C.UTF-8', ...own, ...env }, stdio: ['ignore', log, log] };
      return launch(['dbus-run-session', '--', ...command], options).stop;
    },
  };
}

/** A port of this machine that was free a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Tries until `attempt` gives something, or throws `failure`. */
export async function until(failure, attempt, seconds = 120) {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(150)) {
    const result = await attempt();
    if (result) return result;
  }
  throw new Error(`${failure} within ${seconds} seconds.`);
}
