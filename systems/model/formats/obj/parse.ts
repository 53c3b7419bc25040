import { LIMITS, type Limits, requireWithin } from '../../../../engine/assets/loading/limits.js';
import { decodeText } from '../../../../engine/assets/loading/text.js';
import { WindhoverError } from '../../../../engine/base/errors.js';
import { SLICE, type Sliced } from '../../../../engine/base/tasks.js';
import { GrowableArray } from '../../../../engine/collections/growable.js';
import type { Vec3 } from '../../../../engine/math/vectors.js';
import { recentre } from '../recentre.js';
import { StatementReader } from '../statement-reader.js';
import { buildParts, type Elements, type ObjPart, type Vertices } from './parts.js';

/** An OBJ file as indexed meshes. */
export interface ObjFile {
  /** One for each pairing of object or group, material, and kind of element. */
  readonly parts: readonly ObjPart[];
  /** What the parts' positions are measured from. */
  readonly origin: Vec3;
  /** The text of each `mtllib` statement. */
  readonly libraries: readonly string[];
  readonly warnings: readonly string[];
}

const SLASH = 47;
const MIN_CORNERS = { triangles: 3, lines: 2, points: 1 };
const NOUNS = { triangles: 'face', lines: 'line', points: 'point' };

/** Parses a Wavefront OBJ file. `name` is for messages. */
export function parseObj(bytes: Uint8Array, name: string, limits: Limits = LIMITS): Sliced<ObjFile> {
  return new ObjParser(decodeText(bytes), name).parse(limits);
}

/** One of the three lists that corners index, and the highest index used so far. */
interface IndexedList {
  readonly noun: string;
  count: number;
  highest: number;
  highestLine: number;
  highestIn: string;
}

class ObjParser {
  private readonly reader: StatementReader;
  private readonly name: string;
  private readonly vertices: Vertices = {
    positions: new GrowableArray(Float64Array),
    colors: new GrowableArray(Float32Array),
    uvs: new GrowableArray(Float32Array),
    normals: new GrowableArray(Float32Array),
  };
  private readonly positions = indexedList('vertex');
  private readonly uvs = indexedList('texture coordinate');
  private readonly normals = indexedList('normal');
  private readonly groups = new Map<string, Elements>();
  private readonly smoothingGroups = new Map<string, number>();
  private readonly libraries: string[] = [];
  /** By kind, so that an error repeated on every line is reported once. */
  private readonly warnings = new Map<string, string>();
  private current: Elements | null = null;
  private object = '';
  private group = '';
  private material: string | null = null;
  private smoothing = 0;
  private corners = 0;

  constructor(text: string, name: string) {
    this.reader = new StatementReader(text);
    this.name = name;
  }

  *parse(limits: Limits): Sliced<ObjFile> {
    for (let more = true; more; yield) {
      more = this.readSlice();
      requireWithin(limits, 'elements', this.positions.count + this.corners, this.name);
      requireWithin(limits, 'nodes', this.groups.size, this.name);
    }
    this.checkIndices();
    if (this.positions.count === 0) {
      throw new WindhoverError(
        'asset-format',
        `${this.name} holds no vertices: it is empty, or not a Wavefront OBJ file.`,
      );
    }
    const groups = [...this.groups.values()].filter(({ sizes }) => sizes.length > 0);
    const origin = recentre(this.vertices.positions);
    const parts = yield* buildParts(this.vertices, groups.length > 0 ? groups : [this.pointCloud()]);
    return { parts, origin, libraries: this.libraries, warnings: [...this.warnings.values()] };
  }

  /** Returns whether there is more to read. */
  private readSlice(): boolean {
    const { reader } = this;
    for (let i = 0; i < SLICE; i++) {
      const keyword = reader.next();
      if (keyword === 'v') this.readVertex();
      else if (keyword === 'f') this.readElement('triangles');
      else if (keyword === '') return false;
      else this.readOther(keyword.toLowerCase());
    }
    return true;
  }

  private readOther(keyword: string): void {
    const { reader } = this;
    switch (keyword) {
      case 'v':
        this.readVertex();
        break;
      case 'vt':
        this.readUv();
        break;
      case 'vn':
        this.readNormal();
        break;
      case 'f':
      case 'fo':
        this.readElement('triangles');
        break;
      case 'l':
        this.readElement('lines');
        break;
      case 'p':
        this.readElement('points');
        break;
      case 'o':
        this.object = reader.rest();
        this.group = '';
        this.current = null;
        break;
      case 'g':
        this.group = reader.rest();
        this.current = null;
        break;
      case 'usemtl':
        // Blender writes "(null)" or nothing for no material.
        this.material = reader.rest().replace(/^\(null\)$/, '') || null;
        this.current = null;
        break;
      case 'mtllib':
        if (reader.more()) this.libraries.push(reader.rest());
        break;
      case 's':
        this.readSmoothing();
        break;
      case 'curv':
      case 'surf':
        this.warn('free-form', 'free-form curves and surfaces are not drawn. Export them as polygons.');
        break;
    }
  }

  private readVertex(): void {
    const { reader } = this;
    const { positions, colors } = this.vertices;
    for (let i = 0; i < 3; i++) positions.push(this.coordinate());
    this.positions.count++;
    if (!reader.more()) return;
    // One more number is a weight, which only curves use; three or more are a colour.
    const red = reader.number();
    const green = reader.number();
    const blue = reader.number();
    if (Number.isNaN(red + green + blue)) return;
    while (colors.length < positions.length - 3) colors.push(Number.NaN);
    colors.push(red);
    colors.push(green);
    colors.push(blue);
  }

  private readUv(): void {
    const u = Math.fround(this.reader.number());
    const v = this.reader.more() ? Math.fround(this.reader.number()) : 0;
    const valid = Number.isFinite(u + v);
    if (!valid) this.warn('uv', 'a texture coordinate is not two numbers, and is taken as 0.');
    this.vertices.uvs.push(valid ? u : 0);
    this.vertices.uvs.push(valid ? v : 0);
    this.uvs.count++;
  }

  private readNormal(): void {
    // Exporters write "nan" for the normal of a face with no area. A zero normal is worked out afresh.
    const x = this.reader.number();
    const y = this.reader.number();
    const z = this.reader.number();
    const length = Math.sqrt(x * x + y * y + z * z);
    const valid = length > 0 && length < Infinity;
    if (Number.isNaN(length))
      this.warn('normal', 'a normal is not three numbers, and is worked out from its face instead.');
    this.vertices.normals.push(valid ? x / length : 0);
    this.vertices.normals.push(valid ? y / length : 0);
    this.vertices.normals.push(valid ? z / length : 0);
    this.normals.count++;
  }

  private readSmoothing(): void {
    const label = this.reader.more() ? this.reader.word().toLowerCase() : 'off';
    const off = label === 'off' || Number(label) === 0;
    if (!off && !this.smoothingGroups.has(label)) this.smoothingGroups.set(label, this.smoothingGroups.size + 1);
    this.smoothing = this.smoothingGroups.get(label) ?? 0;
  }

  private readElement(mode: Elements['mode']): void {
    const { reader } = this;
    const { corners, sizes, smoothing } = this.elements(mode);
    const noun = NOUNS[mode];
    let size = 0;
    for (; reader.more(); size++) {
      const position = reader.integer();
      const uv = reader.take(SLASH) ? reader.integer() : Number.NaN;
      const normal = reader.take(SLASH) ? reader.integer() : Number.NaN;
      if (Number.isNaN(position) || !reader.endsValue()) {
        throw this.error(
          `corner ${size + 1} of a ${noun} is not of the form v, v/vt, v//vn or v/vt/vn (near "${reader.word().slice(0, 20)}").`,
        );
      }
      corners.push(this.resolve(this.positions, position, noun));
      // Some exporters write 0 for "none".
      corners.push(uv ? this.resolve(this.uvs, uv, noun) : -1);
      corners.push(normal ? this.resolve(this.normals, normal, noun) : -1);
    }
    if (size >= MIN_CORNERS[mode]) {
      this.corners += size;
      sizes.push(size);
      smoothing.push(this.smoothing);
    } else {
      corners.length -= size * 3;
      this.warn(noun, `a ${noun} with too few corners (${size}) is left out.`);
    }
  }

  /** An index from 0. A negative one counts back from this line; a positive one may point ahead, and is checked at the end. */
  private resolve(list: IndexedList, index: number, element: string): number {
    if (index > list.highest) {
      list.highest = index;
      list.highestLine = this.reader.line;
      list.highestIn = element;
    }
    if (index > 0) return index - 1;
    if (index < 0 && list.count + index >= 0) return list.count + index;
    if (list !== this.positions && list.count === 0) {
      this.warn(
        list.noun,
        `a ${element} uses ${list.noun} ${index}, but none comes before it. Those indices are ignored.`,
      );
      return -1;
    }
    const reason = index === 0 ? 'numbering starts at 1' : `only ${list.count} come before it`;
    throw this.error(`a ${element} uses ${list.noun} ${index}, but ${reason}.`, 'index-out-of-range');
  }

  private checkIndices(): void {
    for (const list of [this.positions, this.uvs, this.normals]) {
      if (list.highest <= list.count) continue;
      const problem = `${this.name}:${list.highestLine}: a ${list.highestIn} uses ${list.noun} ${list.highest}, but the file has`;
      if (list === this.positions || list.count > 0) {
        throw new WindhoverError('index-out-of-range', `${problem} ${list.count}. The export may be cut short.`);
      }
      this.warnings.set(list.noun, `${problem} none. Those indices are ignored.`);
    }
  }

  private elements(mode: Elements['mode']): Elements {
    if (this.current?.mode === mode) return this.current;
    const { object, group, material } = this;
    const key = JSON.stringify([object, group, material, mode]);
    this.current = this.groups.get(key) ?? {
      name: group || object,
      material,
      mode,
      corners: new GrowableArray(Int32Array),
      sizes: new GrowableArray(Uint32Array),
      smoothing: new GrowableArray(Uint32Array),
    };
    this.groups.set(key, this.current);
    return this.current;
  }

  /** A file of vertices alone is how scanners write a point cloud. */
  private pointCloud(): Elements {
    const cloud = this.elements('points');
    const hasNormals = this.normals.count === this.positions.count;
    for (let i = 0; i < this.positions.count; i++)
      for (const index of [i, -1, hasNormals ? i : -1]) cloud.corners.push(index);
    cloud.sizes.push(this.positions.count);
    cloud.smoothing.push(0);
    this.warnings.set('cloud', `${this.name} has no faces, so its vertices are drawn as points.`);
    return cloud;
  }

  private coordinate(): number {
    const value = this.reader.number();
    if (Number.isFinite(Math.fround(value))) return value;
    if (!Number.isNaN(value)) throw this.error(`a vertex has the value ${value}, which is too large to draw.`);
    if (!this.reader.more()) throw this.error(`a vertex has too few numbers. The export may be cut short.`);
    throw this.error(`a vertex has "${this.reader.word().slice(0, 40)}" where a number should be.`);
  }

  private warn(kind: string, text: string): void {
    if (!this.warnings.has(kind)) this.warnings.set(kind, `${this.name}:${this.reader.line}: ${text}`);
  }

  private error(text: string, code: 'asset-format' | 'index-out-of-range' = 'asset-format'): WindhoverError {
    return new WindhoverError(code, `${this.name}:${this.reader.line}: ${text}`);
  }
}

function indexedList(noun: string): IndexedList {
  return { noun, count: 0, highest: 0, highestLine: 0, highestIn: '' };
}
