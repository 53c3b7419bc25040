import { checkKeys } from '../../base/checks.js';
import { invalid, isList, WindhoverError } from '../../base/errors.js';
import type { Vec2 } from '../../math/vectors.js';
import { readPixels, type TextureSource } from '../images/pixels.js';
import type { Area } from '../textures/texture.js';
import { areaIn, type Extent, type Grid, pairOf } from './areas.js';
import { Contents } from './contents.js';
import { checkScalar, type Member, memberOf, sameFields } from './struct.js';

/** Which part of a buffer to write, and from which part of the source. */
export interface CopyOptions<Field extends string = string> {
  /** The one field to write. By default, whole items. */
  readonly field?: Field;
  /** Where the first item goes. By default, the start. */
  readonly at?: Extent;
  /** Where the first item is in a source that is a buffer or an image. */
  readonly from?: Extent;
  /** How many items. By default, all that the source has; but numbers or bytes with no `at` must fill the buffer. */
  readonly size?: Extent;
}

type Source = Contents | ArrayLike<number> | ArrayBuffer | TextureSource;

/** Validates a whole copy, and then performs it. */
export function copyInto(target: Contents, source: Source, options: CopyOptions): void {
  checkKeys("A buffer's copy", options, ['field', 'at', 'from', 'size']);
  const { struct } = target;
  const members = options.field === undefined ? struct.members : [memberOf(struct, options.field)];
  const what = members.length === 1 ? members[0].label : struct.name;
  target.requireWritable(members);
  const job = { target, members, what, options, width: members.reduce((sum, { size }) => sum + size, 0) };
  if (source instanceof Contents) fromBuffer(job, source);
  else if (source instanceof ArrayBuffer) fromBytes(job, source);
  else if (isList(source)) fromNumbers(job, source);
  else if ('width' in Object(source)) fromImage(job, source as TextureSource);
  else throw invalid(`What is copied into ${what}`, 'numbers, an ArrayBuffer, an image or a buffer', source);
}

/** The field that holds an image's pixels: the named one, or the only one. */
export function pixelMember({ struct }: Contents, field: string | undefined): Member {
  if (field === undefined && struct.members.length > 1)
    throw invalid(`The field of ${struct.name} that holds the pixels`, 'named', field);
  const member = field === undefined ? struct.members[0] : memberOf(struct, field);
  if (member.scalar === 'float' && !member.type.startsWith('mat')) return member;
  throw invalid(`The type of ${member.label}, to hold pixels,`, 'float, vec2, vec3 or vec4', member.type);
}

interface Job {
  readonly target: Contents;
  readonly members: readonly Member[];
  /** The members' name in messages, and their size in words. */
  readonly what: string;
  readonly width: number;
  readonly options: CopyOptions;
}

function fromNumbers(job: Job, numbers: ArrayLike<unknown>): void {
  const area = areaOfList(job, numbers.length, 'numbers', 1);
  const members = job.members.flatMap((member) => new Array<Member>(member.size).fill(member));
  for (let i = 0; i < numbers.length; i++) checkScalar(members[i % job.width], numbers[i], i);
  const views = members.map(({ scalar }) => job.target.views[scalar]);
  write(job, area, (to, x, y) => {
    for (let i = 0; i < job.width; i++) views[i][to + i] = numbers[(y * area.width + x) * job.width + i] as number;
  });
}

function fromBytes(job: Job, bytes: ArrayBuffer): void {
  const area = areaOfList(job, bytes.byteLength, 'bytes', 4);
  writeWords(job, area, new Uint32Array(bytes), (x, y) => (y * area.width + x) * job.width);
}

function fromBuffer(job: Job, source: Contents): void {
  const { target, members, what, options } = job;
  const first = options.field === undefined ? source.struct.members[0] : memberOf(source.struct, options.field);
  if (options.field === undefined ? !sameFields(source.struct, target.struct) : first.type !== members[0].type) {
    const other =
      options.field === undefined ? `${source.struct.name} has other fields` : `${first.label} is a ${first.type}`;
    throw new WindhoverError('invalid-value', `Cannot copy into ${what}: ${other}.`);
  }
  source.requireCurrent('copy from');
  const [from, to] = areasOfGrid(job, source);
  const words = source === target ? source.views.uint.slice() : source.views.uint;
  writeWords(job, to, words, (x, y) => ((from.y + y) * source.shape.width + from.x + x) * source.stride + first.offset);
}

function fromImage(job: Job, image: TextureSource): void {
  const { size } = pixelMember(job.target, job.options.field);
  const { width, height, data } = readPixels(image);
  const [from, area] = areasOfGrid(job, { label: `${width}x${height} image`, shape: { width, height, dimensions: 2 } });
  const { float } = job.target.views;
  write(job, area, (to, x, y) => {
    for (let i = 0; i < size; i++) float[to + i] = data[((from.y + y) * width + from.x + x) * 4 + i] / 255;
  });
}

/** The destination area of a flat list of `length` units, with `scale` units per word. */
function areaOfList({ target, what, width, options }: Job, length: number, units: string, scale: number): Area {
  const { at, from, size } = options;
  if (from !== undefined) throw invalid(`"from", in a copy of ${units},`, 'left out: slice them instead', from);
  let wanted: Vec2 = [target.shape.width, target.shape.height];
  if (size !== undefined) wanted = pairOf(target, 'A size', size, 1);
  else if (at !== undefined) wanted = [Math.ceil(length / scale / width), 1];
  const area = areaIn(target, positionIn(target, at), wanted, what);
  const needed = area.width * area.height * width * scale;
  if (length === needed) return area;
  throw new WindhoverError(
    'invalid-value',
    `${what} needs ${needed} ${units} for ${area.width * area.height} items, but got ${length}.`,
  );
}

/** The areas to copy from and to. */
function areasOfGrid({ target, what, options }: Job, source: Grid): [Area, Area] {
  const from = positionIn(source, options.from);
  const rest: Vec2 = [source.shape.width - from[0], source.shape.height - from[1]];
  const size = options.size === undefined ? rest : pairOf(target, 'A size', options.size, 1);
  if (target.shape.dimensions === 1 && size[1] > 1)
    throw new WindhoverError(
      'invalid-value',
      `${what}: the ${source.label} has rows, and the ${target.label} has none.`,
    );
  return [areaIn(source, from, size, what), areaIn(target, positionIn(target, options.at), size, what)];
}

function positionIn(grid: Grid, at: Extent | undefined): Vec2 {
  return at === undefined ? [0, 0] : pairOf(grid, 'A place', at, 0);
}

function writeWords(job: Job, area: Area, words: Uint32Array, find: (x: number, y: number) => number): void {
  const { uint } = job.target.views;
  write(job, area, (to, x, y) => {
    for (let i = 0, from = find(x, y); i < job.width; i++) uint[to + i] = words[from + i];
  });
}

/** Calls `item` for each position in an area, with the word offset of its fields. */
function write({ target, members }: Job, area: Area, item: (to: number, x: number, y: number) => void): void {
  for (let y = 0; y < area.height; y++) {
    let to = ((area.y + y) * target.shape.width + area.x) * target.stride + members[0].offset;
    for (let x = 0; x < area.width; x++, to += target.stride) item(to, x, y);
  }
  target.wrote(area);
}
