import { assertNotHtml, isWebPage, type LoadedFile } from '../../../../engine/assets/loading/files.js';
import { parseJson } from '../../../../engine/assets/loading/json.js';
import { describe, WindhoverError } from '../../../../engine/base/errors.js';
import type { LevelData } from '../../data/map-data.js';
import { Fields, jsonFields } from '../base/fields.js';
import type { MapReading } from '../base/map-reading.js';
import { resolvePath } from '../base/paths.js';

/** The largest width or height of a level, in pixels. */
const MAX_SIZE = 2 ** 30;
/** How many names an error lists. */
const LISTED = 40;

/** What stands in for a definition that a project lacks. */
export const NO_DEFINITION: Fields = /* @__PURE__ */ new Fields({}, () => '', 0);

/** A level's record, and what its project says of it. */
export interface Level {
  readonly fields: Fields;
  readonly data: LevelData;
}

/** Whether a file is an LDtk project or one of its levels. */
export function isLdtk(root: Fields): boolean {
  return root.has('defs') || root.has('jsonVersion') || root.has('layerInstances');
}

/** An LDtk project: its definitions, and the list of its levels. */
export class Project {
  /** The file that its paths start from. */
  readonly file: LoadedFile;
  /** What goes before each of them: a level that has no project is in a folder below where that would be. */
  readonly prefix: string;
  readonly root: Fields;
  readonly levels: readonly Level[];
  private readonly definitions: Record<'layers' | 'entities' | 'tilesets', ReadonlyMap<unknown, Fields>>;

  /** `root` may be a level, which then stands for a project of one level and no definitions. */
  constructor(root: Fields, file: LoadedFile) {
    const alone = root.has('layerInstances');
    const defs = root.optional('defs');
    const byUid = (key: string): Map<unknown, Fields> =>
      new Map(defs?.records(key).map((def) => [def.raw('uid'), def]));
    this.file = file;
    this.prefix = alone ? '../' : '';
    this.root = root;
    this.definitions = { layers: byUid('layers'), entities: byUid('entities'), tilesets: byUid('tilesets') };
    const worlds = root.records('worlds');
    this.levels = (worlds.length > 0 ? worlds : [root]).flatMap((world) =>
      levelsOf(alone ? [root] : world.records('levels'), world, world === root ? '' : world.string('identifier', '')),
    );
  }

  definition(kind: 'layers' | 'entities' | 'tilesets', uid: unknown): Fields {
    return this.definitions[kind].get(uid) ?? NO_DEFINITION;
  }

  /** A path in the project, as one that a loader takes. */
  path(written: string): string {
    return written && resolvePath(resolvePath(this.file.name, `${this.prefix}project`), written);
  }

  /** A level by its index, its identifier, that after its world's and a slash, or its iid. */
  pick(wanted: string | number): Level {
    const { levels, file } = this;
    if (levels.length === 0) throw this.root.error('the project has no levels.');
    const isWanted = ({ fields, data }: Level, index: number): boolean =>
      [index, data.name, `${data.world}/${data.name}`, fields.raw('iid')].includes(wanted);
    const level = levels.find(isWanted);
    if (level) return level;
    const names = levels.slice(0, LISTED).map(({ data: { world, name } }) => (world ? `${world}/${name}` : name));
    const more = levels.length > LISTED ? ` and ${levels.length - LISTED} more` : '';
    throw new WindhoverError(
      'invalid-value',
      `${file.name} has no level ${describe(wanted)}. Its levels are ${names.join(', ')}${more}.`,
    );
  }

  /** A level's whole record, which may be in a file of its own. */
  async contentOf({ fields }: Level, reading: MapReading): Promise<Fields> {
    const path = fields.string('externalRelPath', '');
    if (path === '' || fields.has('layerInstances')) return fields;
    const file = await reading.openRequired(this.file, path, fields, 'level file');
    assertNotHtml(file, 'an LDtk level');
    return jsonFields(parseJson(file.bytes, file.name), file.name);
  }
}

/** The project of a level's file. LDtk keeps those in a folder that is named after the project, and lies beside it. */
export async function projectAround(level: Fields, reading: MapReading): Promise<Project> {
  const path = `../${reading.file.folder || '*'}.ldtk`;
  const absent = (error: WindhoverError): undefined => {
    if (error.code !== 'asset-fetch') throw error;
  };
  const file = reading.file.folder ? await reading.open(reading.file, path).catch(absent) : undefined;
  if (file && !isWebPage(file.bytes)) return new Project(jsonFields(parseJson(file.bytes, file.name), file.name), file);
  reading.incomplete = true;
  reading.warn(
    'project',
    level,
    `its project was not found at ${path}, so it lacks IntGrid names and colours, tile tags, entities' tiles and parallax.`,
  );
  return new Project(level, reading.file);
}

function levelsOf(records: readonly Fields[], world: Fields, worldName: string): Level[] {
  const layout = world.string('worldLayout', '');
  const [across, down] = [layout === 'LinearHorizontal', layout === 'LinearVertical'];
  const names = records.map((level) => level.string('identifier'));
  // Before LDtk 1.0, levels had only a uid.
  const byId = new Map(records.flatMap((level, i) => ['iid', 'uid'].map((key) => [level.raw(key), names[i]] as const)));
  byId.delete(undefined);
  let along = 0;
  return records.map((fields, i) => {
    const [width, height] = [fields.integer('pxWid', 1, MAX_SIZE), fields.integer('pxHei', 1, MAX_SIZE)];
    // A linear layout stores no positions or neighbours.
    const [x, y] = across ? [along, 0] : down ? [0, along] : [fields.number('worldX', 0), fields.number('worldY', 0)];
    along += across ? width : height;
    const touching =
      across || down
        ? [names[i - 1], names[i + 1]]
        : fields.records('__neighbours').map((other) => byId.get(other.raw('levelIid') ?? other.raw('levelUid')));
    const neighbors = [...new Set(touching)].filter((name) => name !== undefined);
    const depth = fields.number('worldDepth', 0);
    return { fields, data: { name: names[i], world: worldName, depth, x, y, width, height, neighbors } };
  });
}
