import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { lively } from '../../dist/cli/commands/export/lively.js';
import { pageOf } from '../../dist/cli/commands/export/page.js';
import { exportSettings } from '../../dist/cli/commands/export/settings.js';
import { wallpaperEngine } from '../../dist/cli/commands/export/wallpaper-engine.js';
import { fromLively } from '../../systems/wallpaper/hosts/controls.js';
import { folderWith, solidPng } from '../support/command.js';

function partsOf({ title = 'Pond', jpeg = Buffer.from('first'), settings = {}, files = new Map() }) {
  const page = pageOf(title, { code: '', notices: '' }, files, jpeg, {});
  return { title, page, files, settings, jpeg, listens: false, gif: Buffer.alloc(0) };
}

function editable() {
  const out = join(folderWith(), 'pond');
  mkdirSync(out);
  const read = (name) => readFileSync(join(out, name), 'utf8');
  const project = () => JSON.parse(read('project.json'));
  return {
    out,
    read,
    project,
    edit: (changes) =>
      writeFileSync(join(out, 'project.json'), `\uFEFF${JSON.stringify({ ...project(), ...changes })}`),
    write(parts) {
      for (const entry of Object.entries(wallpaperEngine.files(out, partsOf(parts)))) writeFileSync(...entry);
    },
  };
}

test("Wallpaper Engine: a second export brings the scene's new title and preview, unless they were changed in the editor", () => {
  const { out, read, project, edit, write } = editable();
  write({ title: 'A <b> & c' });
  write({ title: 'Lake', jpeg: Buffer.from('second') });
  expect([project().title, read('preview.jpg')]).toEqual(['Lake', 'second']);

  edit({ title: 'My lake' });
  writeFileSync(join(out, 'preview.jpg'), 'mine');
  for (const title of ['Sea', 'Ocean']) write({ title, jpeg: Buffer.from(title) });
  expect([project().title, read('preview.jpg')]).toEqual(['My lake', 'mine']);

  edit({ preview: 'preview.gif' });
  writeFileSync(join(out, 'preview.gif'), 'moving');
  write({});
  expect([project().preview, read('preview.gif')]).toEqual(['preview.gif', 'moving']);
  edit({ preview: 'gone.gif' });
  write({});
  expect([project().preview, readdirSync(out)]).toEqual([
    'preview.jpg',
    ['index.html', 'preview.gif', 'preview.jpg', 'project.json'],
  ]);
});

test("Wallpaper Engine: translations, conditions and headings stay, and the settings themselves are the scene's", () => {
  const { project, edit, write } = editable();
  const shoal = { type: 'choice', default: 'few', options: ['few', 'many'] };
  write({ settings: { shoal, fish: { type: 'boolean', default: true }, gone: { type: 'text', default: '' } } });
  const { properties } = project().general;
  Object.assign(properties.shoal, { text: 'ui_shoal', condition: 'fish.value' });
  properties.shoal.options[1].label = 'ui_many';
  const added = { schemecolor: { type: 'color', value: '1 0 0' }, heading: { type: 'group', text: 'Life' } };
  const localization = { 'de-de': { ui_shoal: 'Schwarm', ui_many: 'Viele' } };
  edit({ general: { localization, properties: { ...added, ...properties } } });

  write({
    settings: {
      shoal: { ...shoal, options: ['few', 'some', 'many'] },
      fish: { type: 'boolean', label: 'Koi', default: false },
    },
  });
  const options = [
    ['few', 'few'],
    ['some', 'some'],
    ['ui_many', 'many'],
  ].map(([label, value]) => ({ label, value }));
  expect(project().general).toEqual({
    localization,
    supportsaudioprocessing: false,
    properties: {
      ...added,
      shoal: { type: 'combo', text: 'ui_shoal', value: 'few', condition: 'fish.value', options, index: 0, order: 100 },
      fish: { type: 'bool', text: 'Koi', value: false, index: 1, order: 101 },
    },
  });
});

test.each(['{ "workshopid": "42", ', '[]'])('Wallpaper Engine: the manifest %s is not written over', (text) => {
  const { out, write, read } = editable();
  write({});
  writeFileSync(join(out, 'project.json'), text);
  expect(() => write({})).toThrow(/project.json cannot be read .* Fix it or delete it/);
  expect(read('project.json')).toBe(text);
});

test('Lively: each image setting has a folder that holds its default, and choosing that file is the way back', async () => {
  const [red, blue] = [solidPng([255, 0, 0, 255]), solidPng([0, 0, 255, 255])];
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="3" height="5"/>';
  const defaults = {
    sky: 'assets/Red.png',
    sea: `data:image/png;base64,${blue.toString('base64')}`,
    logo: 'assets/a.svg',
    none: '',
  };
  const settings = Object.fromEntries(
    Object.entries(defaults).map(([name, url]) => [name, { type: 'image', default: url }]),
  );
  const files = new Map(Object.entries({ 'assets/red.png': red, 'assets/a.svg': Buffer.from(svg) }));
  const zip = unzipSync((await lively.files('a.zip', partsOf({ settings, files })))['a.zip']);
  const controls = JSON.parse(Buffer.from(zip['LivelyProperties.json']).toString());
  const held = {};
  for (const [name, { folder, value }] of Object.entries(controls)) {
    expect(Object.keys(zip).filter((path) => path.startsWith(`${folder}/`))).toEqual([`${folder}/${value}`]);
    expect(fromLively(settings[name], `${folder}\\${value}`)).toBe(defaults[name]);
    held[name] = Buffer.from(zip[`${folder}/${value}`]);
  }
  expect([held.sky, held.sea]).toEqual([red, blue]);
  expect(await sharp(held.logo).metadata()).toMatchObject({ format: 'png', width: 3, height: 5 });
  // Settings that Lively saved when all shared one folder still name that.
  expect(['images-sky\\mine.jpg', 'images\\old.png'].map((path) => fromLively(settings.sky, path))).toEqual([
    'images-sky/mine.jpg',
    'images/old.png',
  ]);
});

test("a host's slider reaches the frame cap that was set, and a value out of range is not changed silently", () => {
  const own = { drift: { type: 'number', default: 1, min: 0, max: 2 } };
  const withSet = (set, interactive = false) => exportSettings('a.ts', own, set, { interactive, installed: true });
  expect([{}, { fps: '0' }, { fps: '240' }].map((set) => withSet(set).declared.fps)).toMatchObject([
    { default: 30, min: 5, max: 144 },
    { default: 0, min: 0, max: 144, label: 'Frames a second (0 for no limit)' },
    { default: 240, min: 5, max: 240 },
  ]);
  expect(withSet({ drift: '9', fps: '60.0' }).warnings).toEqual([
    'The setting "drift" goes no higher than 2, which is used in place of 9.',
  ]);
  // A package is only ever a live wallpaper, so it moves unless it is told not to.
  expect([withSet({}).given, withSet({ motion: 'off' }).given, withSet({}, true).given]).toEqual([
    { motion: 'on' },
    { motion: 'off' },
    {},
  ]);
});
