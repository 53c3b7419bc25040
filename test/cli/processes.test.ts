import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BIN, folderWith, ROOT, sceneText } from '../support/command.js';
import { eventually } from '../support/page.js';
import { skipping } from '../support/platform.js';

/** Starts Node with a temporary folder of its own. Its browser's profile is there, so that path marks the browser's processes. */
function start(args, folder) {
  const mark = join(folderWith(), '/');
  const child = spawn(process.execPath, args, { cwd: folder, env: { ...process.env, TMPDIR: mark } });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  const commandOf = (id) => {
    try {
      return readFileSync(`/proc/${id}/cmdline`, 'utf8');
    } catch {
      return '';
    }
  };
  const browsers = () =>
    readdirSync('/proc')
      .map(commandOf)
      .filter((command) => command.includes(mark));
  return {
    child,
    browsers,
    says: (text) => eventually(() => expect(output).toContain(text)),
    ended: new Promise((resolve) => child.on('exit', (code, signal) => resolve(code ?? signal))),
  };
}

const script = (ending) => `import { openScene } from '${pathToFileURL(join(ROOT, 'dist/cli/testing/index.js'))}';
  const [scene] = await Promise.all([openScene('main.ts'), openScene('main.ts'), openScene('main.ts', { browser: false })]);
  console.log('open');
  await new Promise((resolve) => process.stdin.on('end', resolve).resume());
  ${ending}`;

const hasProc = existsSync('/proc/self/cmdline');

describe.skipIf(skipping('the tests of leftover processes', hasProc, 'they need /proc and POSIX signals'))(
  'nothing is left running',
  () => {
    test.each([
      ['an end with scenes left open', '', null, 0],
      ['a failure', 'throw new Error();', null, 1],
      [
        'Ctrl-C during a hang, under a runner that has taken exit away',
        'process.exit = () => {}; await scene.step();',
        'SIGINT',
        'SIGINT',
      ],
      ['being killed during a hang', 'await scene.step();', 'SIGKILL', 'SIGKILL'],
    ])('after %s, of the one browser that scenes share', async (_, ending, signal, result) => {
      const hang = "world.addSystem('step', () => { console.log('stuck'); for (;;); });";
      const { child, browsers, says, ended } = start(
        ['test.mjs'],
        folderWith({ 'main.ts': sceneText(hang), 'test.mjs': script(ending) }),
      );
      await says('open');
      expect(browsers().filter((command) => !command.includes('--type=')).length).toBe(1);
      child.stdin.end();
      if (signal) await says('stuck').then(() => child.kill(signal));
      expect(await ended).toBe(result);
      await eventually(() => expect(browsers()).toEqual([]));
    });

    test('after Ctrl-C in the middle of a video, which tells its progress in plain lines and keeps the earlier file', async () => {
      const folder = folderWith({ 'main.ts': sceneText(''), 'a.webm': 'old' });
      const { child, browsers, says, ended } = start(
        [BIN, 'render', 'main.ts', '--out', 'a.webm', '--duration', '9000', '--size', '64x36'],
        folder,
      );
      await says(' of 270000 (0%)\n');
      child.kill('SIGINT');
      expect([await ended, readdirSync(folder), readFileSync(join(folder, 'a.webm'), 'utf8')]).toEqual([
        130,
        ['a.webm', 'main.ts'],
        'old',
      ]);
      await eventually(() => expect(browsers()).toEqual([]));
    });
  },
);
