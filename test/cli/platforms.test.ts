import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { browserPaths, pathsNamed } from '../../cli/browser/installed-browsers.js';
import { linkPath } from '../../dist/cli/commands/init/dependency.js';
import { ROOT } from '../support/command.js';
import { legalName, withoutShell } from '../support/platform.js';

const windows = {
  platform: 'win32',
  env: {
    Path: 'C:\\Windows;"D:\\My Tools";',
    ProgramFiles: 'C:\\Program Files',
    'ProgramFiles(x86)': 'C:\\Program Files (x86)',
    LOCALAPPDATA: 'C:\\Users\\Ann\\AppData\\Local',
  },
};
const mac = { platform: 'darwin', env: { HOME: '/Users/ann', PATH: '/usr/bin:/opt/homebrew/bin' } };
const linux = { platform: 'linux', env: { HOME: '/home/ann', PATH: '/usr/bin:/snap/bin' } };

const EDGE = 'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe';
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

test.each([
  ['C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe', windows],
  ['C:\\Users\\Ann\\AppData\\Local\\Google\\Chrome\\Application\\chrome.exe', windows],
  [EDGE, windows],
  ['D:\\My Tools\\chromium.exe', windows],
  [MAC_CHROME, mac],
  ['/Users/ann/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge', mac],
  ['/opt/homebrew/bin/chromium', mac],
  ['/snap/bin/chromium', linux],
])('a browser is looked for at %s', (path, system) => {
  expect(browserPaths(system)).toContain(path);
});

test.each([
  ['brave', 'D:\\My Tools\\brave.exe', windows],
  ['brave.EXE', 'D:\\My Tools\\brave.EXE', windows],
  ['msedge', EDGE, windows],
  ['"E:\\a b\\chrome.exe"', 'E:\\a b\\chrome.exe', windows],
  ['E:\\chrome', 'E:\\chrome.exe', windows],
  ['/Applications/Google Chrome.app/', MAC_CHROME, mac],
  [MAC_CHROME, MAC_CHROME, mac],
  ['Google Chrome', MAC_CHROME, mac],
  ['brave', '/usr/bin/brave', linux],
])('WINDHOVER_BROWSER=%s may mean %s', (name, path, system) => {
  expect(pathsNamed(name, system)).toContain(path);
});

test.each([
  ['win32', 'C:\\games\\hop', 'c:\\my code\\windhover', '../../my code/windhover'],
  ['win32', 'D:\\hop', 'C:\\windhover', undefined],
  ['win32', 'C:\\hop', '\\\\server\\share\\windhover', undefined],
  ['win32', 'C:\\C#\\hop', 'C:\\windhover', 'C:/windhover'],
  ['darwin', '/100%/hop', '/windhover', '/windhover'],
  ['linux', '/hop', '/C#/windhover', undefined],
  ['linux', '/C#/hop', '/C#/windhover', '../windhover'],
])('on %s, a project in %s links to %s by %s', (platform, project, clone, path) => {
  expect(linkPath(project, clone, platform)).toBe(path);
});

test('on Windows, the tests run npm and npx through Node, and leave out what a name cannot hold', () => {
  const node = { platform: 'win32', execPath: 'C:\\node\\node.exe', env: {} };
  expect([
    withoutShell('npm', ['ci'], node),
    withoutShell('npx', ['tsc'], { ...node, env: { npm_execpath: 'D:\\npm\\bin\\npm-cli.js' } }),
    withoutShell('git', ['init'], node),
    legalName('a/My "<b>&"', 'win32'),
  ]).toEqual([
    [node.execPath, ['C:\\node\\node_modules\\npm\\bin\\npm-cli.js', 'ci']],
    [node.execPath, ['D:\\npm\\bin\\npx-cli.js', 'tsc']],
    ['git', ['init']],
    'a/My b&',
  ]);
});

test("the package's scripts use only what every shell has", () => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const command of Object.values(scripts).flatMap((script) => script.split(' && ')))
    expect(command).toMatch(/^(node|vitest|biome|tsc)( [\w./:-]+)*$/);
});
