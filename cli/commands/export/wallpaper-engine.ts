import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { byHostKey, messageOf, toWallpaperEngine } from '../../../harness.js';
import { CommandFailure } from '../../base/failure.js';
import { type Package, toJson } from './package.js';
import { hasPoster, hasTitle, isOurPage } from './page.js';

const PREVIEW = 'preview.jpg';

interface Property {
  readonly type?: string;
  readonly text?: string;
  readonly condition?: string;
  readonly options?: readonly { readonly label?: string; readonly value?: string }[];
}

/** What is read of project.json. The editor adds much else, such as the Workshop id without which an update would be a new item. */
interface Project {
  readonly title?: string;
  readonly preview?: string;
  readonly general?: { readonly properties?: Readonly<Record<string, Property | null>> };
}

/** A folder. Exporting into it again keeps all that was changed in Wallpaper Engine's editor, but for the settings themselves. */
export const wallpaperEngine: Package = {
  extension: /(?<!\.html?|\.zip)$/i,
  extensionName: 'a folder',
  isOurs: (out) => readdirSync(out).length === 0 || isOurPage(readFileSync(join(out, 'index.html'), 'utf8')),
  files(out, { title, page, settings, listens, jpeg }) {
    const read = (name: string): Buffer | undefined =>
      existsSync(join(out, name)) ? readFileSync(join(out, name)) : undefined;
    const earlier = parseProject(join(out, 'project.json'), read('project.json'));
    // The earlier page has the title and the preview that were exported, so whatever differs from them is the user's.
    const earlierPage = read('index.html')?.toString() ?? '';
    const earlierJpeg = read(PREVIEW);
    const keepsTitle = typeof earlier.title === 'string' && !hasTitle(earlierPage, earlier.title);
    const keepsPreview = typeof earlier.preview === 'string' && existsSync(join(out, earlier.preview));
    const keepsJpeg = earlierJpeg !== undefined && !hasPoster(earlierPage, earlierJpeg);

    const edited = earlier.general?.properties ?? {};
    const declared = [...byHostKey(settings)].map(([key, { name, setting }], index) => [
      key,
      { ...withEdits(toWallpaperEngine(setting, setting.label ?? name), edited[key]), index, order: 100 + index },
    ]);
    // These hold no setting of the scene's: the colour of the host's own interface, and headings.
    const added = Object.entries(edited).filter(
      ([key, property]) => key === 'schemecolor' || [undefined, 'text', 'group'].includes(property?.type),
    );
    const project = {
      ...earlier,
      type: 'web',
      file: 'index.html',
      title: keepsTitle ? earlier.title : title,
      preview: keepsPreview ? earlier.preview : PREVIEW,
      general: {
        ...earlier.general,
        supportsaudioprocessing: listens,
        properties: Object.fromEntries([...added, ...declared]),
      },
    };
    return {
      [join(out, 'index.html')]: page,
      [join(out, 'project.json')]: toJson(project),
      ...(project.preview === PREVIEW && !keepsJpeg && { [join(out, PREVIEW)]: jpeg }),
    };
  },
};

function parseProject(path: string, bytes: Buffer | undefined): Project {
  try {
    const encoding = bytes?.[0] === 0xff ? 'utf-16le' : bytes?.[0] === 0xfe ? 'utf-16be' : 'utf-8';
    const project: unknown = JSON.parse(new TextDecoder(encoding).decode(bytes).trim() || '{}');
    if (project?.constructor === Object) return project;
    throw new Error('it holds no object');
  } catch (error) {
    throw new CommandFailure(
      `${path} cannot be read (${messageOf(error)}), so exporting would lose what the editor put in it. Fix it or delete it.`,
    );
  }
}

/** A label that starts with "ui_" is a key into the editor's translations. */
function withEdits(property: Property, edited: Property | null | undefined): Property {
  const label = (theirs: unknown, ours: string | undefined): string | undefined =>
    typeof theirs === 'string' && theirs.startsWith('ui_') ? theirs : ours;
  const editedOptions = Array.isArray(edited?.options) ? edited.options : [];
  return {
    ...property,
    text: label(edited?.text, property.text),
    condition: edited?.condition,
    options: property.options?.map(({ label: ours, value }) => ({
      label: label(editedOptions.find((option) => option?.value === value)?.label, ours),
      value,
    })),
  };
}
