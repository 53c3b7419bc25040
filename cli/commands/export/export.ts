import { readFileSync, writeFileSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, parse, relative, resolve, sep } from 'node:path';
import { resolveIgnoringCase } from '../../../harness.js';
import type { Engine, Settings } from '../../../index.js';
import { CommandFailure, EXIT } from '../../base/failure.js';
import { isServed, type Target } from '../../base/target.js';
import { Staging, writing } from '../../output/staging.js';
import type { Survey } from '../../page/driver/survey.js';
import { assetsIn, EMBED_HINT, type Files, isEmbedded, isFileIn, mentionsIn } from './assets.js';
import { mayWrite, PACKAGES } from './packages.js';
import { pageOf } from './page.js';
import { buildScript } from './script.js';
import { exportSettings } from './settings.js';
import { runTrial } from './trial.js';

/** What to export for, and where to. */
export interface ExportOptions {
  readonly host: keyof typeof PACKAGES;
  readonly out: string;
  readonly set?: Readonly<Record<string, string>>;
  readonly time: number;
  readonly interactive?: boolean;
  readonly render: Engine['render'];
  readonly timeout: number;
}

/** Exports a scene, a model or a map. Nothing at `out` changes until all of the new output is complete. */
export async function exportTarget(
  target: Target,
  options: ExportOptions,
): Promise<{ interactive: boolean; bytes: number; warnings: readonly string[] }> {
  const { host, out, set = {}, time, timeout, render } = options;
  checkOutputPath(target, options);
  const assets = target.kind === 'scene' ? assetsIn(target.folder) : new Map();
  const script = await buildScript(target, assets);
  const mentions = mentionsIn(script.sources, target.folder);
  const trial = await runTrial(
    target,
    assets,
    mentions.filter(({ certain }) => certain),
    {
      settings: set,
      time,
      timeout,
      animated: host === 'lively',
    },
  );
  const { survey, jpeg, gif } = trial;
  const files = target.kind === 'scene' ? assets : await requestedFiles(target, survey);
  const { interactive = host === 'html' && survey.readsInput && !survey.isWallpaper } = options;
  const own = target.kind === 'scene' ? survey.settings : {};
  const settings = exportSettings(target.name, own, set, { interactive, installed: host !== 'html' });
  checkReachable(target, survey, settings.declared, files);

  const title =
    survey.title ?? (/^(scene|main|index)\./.test(target.name) ? basename(target.folder) : parse(target.name).name);
  const page = pageOf(title, script, files, jpeg, { interactive, render, settings: settings.given });
  checkOutputPath(target, options);
  const output = Object.entries(
    await PACKAGES[host].files(out, {
      title,
      page,
      files,
      settings: settings.declared,
      listens: survey.listens,
      jpeg,
      gif,
    }),
  );
  const staging = new Staging(output[0][0]);
  try {
    for (const [path, content] of output) writing(path, () => writeFileSync(staging.tempPathFor(path), content));
    staging.commit();
  } finally {
    staging.discard();
  }
  // The trial knows only the scene's own settings.
  const warnings = [
    ...settings.warnings,
    ...trial.warnings.filter((warning) => !warning.includes(' has no setting "')),
  ];
  for (const { file, url } of mentions.filter((mention) => !isEmbedded(mention.url, files)))
    warnings.push(`${relative('.', file)} names ${url}, which is not in the export. Only assets/ is embedded.`);
  return { interactive, bytes: output.reduce((sum, [, content]) => sum + Buffer.byteLength(content), 0), warnings };
}

function checkOutputPath({ folder }: Target, { host, out }: ExportOptions): void {
  const usageError = (problem: string): Error => new CommandFailure(problem, EXIT.usage);
  const { extension, extensionName } = PACKAGES[host];
  if (!extension.test(out) || out === '') throw usageError(`For ${host}, --out must be ${extensionName}.`);
  if ((resolve(out) + sep).startsWith(join(folder, 'assets', sep)))
    throw usageError(`${out} is in assets/, so the next export would hold this one. Choose another --out.`);
  if (!mayWrite(host, out))
    throw usageError(`${out} exists, and is not an earlier export for ${host}. Move it, or choose another --out.`);
}

/** Throws if the scene needs something that it could not get on its user's desktop. */
function checkReachable({ folder }: Target, { requests }: Survey, settings: Settings, files: Files): void {
  for (const { address, own, fetched } of requests) {
    // A loader tries several paths for a side file, so one that does not exist is not an error.
    const isLeftBehind = own && !isEmbedded(address, files) && isFileIn(folder, address);
    if (!own || isLeftBehind)
      throw new CommandFailure(`The scene asked for ${address}, which would not be in the export.\n${EMBED_HINT}`);
    if (!fetched)
      throw new CommandFailure(
        `The scene gave ${address} to an element, but only fetch and the loaders find embedded files. Import it, or fetch it and use URL.createObjectURL.`,
      );
  }
  for (const [name, setting] of Object.entries(settings))
    if (setting.type === 'image' && setting.default !== '' && !isEmbedded(setting.default, files))
      throw new CommandFailure(
        `The default of the setting "${name}" is ${setting.default}, which would not be in the export.\n${EMBED_HINT}`,
      );
}

/** A model or a map has no assets/ folder: its export holds the files that loading it asked for. */
async function requestedFiles({ folder }: Target, { requests }: Survey): Promise<Files> {
  const files = new Map<string, Buffer>();
  for (const { address } of requests.filter(({ own }) => own)) {
    const name = decodeURIComponent(address);
    const path = await resolveIgnoringCase(join(folder, name), { readdir, stat });
    // The loader tries several paths for a side file.
    if (isServed(folder, path) && (await stat(path).catch(() => null))?.isFile()) files.set(name, readFileSync(path));
  }
  return files;
}
