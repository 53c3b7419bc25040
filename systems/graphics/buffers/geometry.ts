import type { Contents } from '../../../engine/assets/buffers/contents.js';
import { type Member, memberOf, type StructFields } from '../../../engine/assets/buffers/struct.js';
import { contentsOf, type TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import { Geometry, type GeometryOptions } from '../../../engine/assets/geometry/geometry.js';
import { BUILT_IN_ATTRIBUTES } from '../../../engine/assets/geometry/mesh-data.js';
import { checkKeys, checkVector } from '../../../engine/base/checks.js';
import { invalid, WindhoverError } from '../../../engine/base/errors.js';
import { bufferGlsl } from '../../../engine/gpu/buffers/buffer-glsl.js';
import { bufferUniforms } from '../../../engine/gpu/buffers/buffer-mirrors.js';
import type { Bounds, Vec3 } from '../../../engine/math/vectors.js';
import type { Appearance, ShaderPart, StyledGeometry } from '../../drawables/appearance.js';
import { Watched } from '../../drawables/watched.js';

/** The primitive mode, indices and bounds of a buffer's geometry. */
export interface BufferGeometryOptions extends Pick<GeometryOptions, 'mode' | 'indices'> {
  /** A box that its vertices stay in. Without one it is never culled. */
  readonly bounds?: Bounds;
}

/** A vertex input's declaration. */
const INPUT = /(?:layout\s*\([^)]*\)\s*)?\bin\s+(?:(?:high|medium|low)p\s+)?(\w+)\s+(\w+(?:\s*,\s*\w+)*)\s*;/g;

/** The inputs that a line's end has of its other end. */
const OTHER_END = /* @__PURE__ */ new Map([
  ['otherPosition', 'position'],
  ['otherColor', 'color'],
]);

/**
 * A geometry drawn by vertex pulling. Its placeholder vertices hold only an item's index, as their X, and the shader
 * fetches the rest. So whatever repeats or reorders vertices, for lines or for two-sided blending, works on it as on
 * any other geometry.
 */
class BufferGeometry extends Geometry implements StyledGeometry {
  readonly inputs: StructFields;
  private readonly part: ShaderPart;
  private readonly box: Bounds | undefined;

  constructor(contents: Contents, { bounds, ...topology }: BufferGeometryOptions) {
    super(placeholderVertices(contents, topology), false);
    this.inputs = contents.struct.fields;
    this.box = bounds;
    this.part = {
      name: 'buffer',
      defines: [],
      rewrite: (vertex) => withVertexPulling(vertex, contents),
      bind(device, world) {
        world.resource(Watched).add(contents);
        return bufferUniforms(device, 'whVertices', contents);
      },
    };
    this.hidePlaceholders();
    // With indices it keeps its vertices, and any that a shorter buffer lacks read its last item.
    if (!topology.indices) follow(new WeakRef(this), contents, topology);
  }

  refit(vertices: GeometryOptions): void {
    super.update(vertices);
    this.hidePlaceholders();
  }

  style({ parts, style }: Appearance): void {
    parts.push(this.part);
    style.flat ||= !this.inputs.normal;
    style.lit &&= Boolean(this.inputs.normal) || !style.wireframe;
    style.translucent ||= this.inputs.color === 'vec4';
    if (!this.box) style.reach = Infinity;
  }

  override update(): void {
    throw new WindhoverError('immutable', "A buffer's geometry follows its buffer, and cannot be updated itself.");
  }

  /**
   * The drawn mesh keeps the placeholders. Picking and collisions must not read them as positions, so they see an empty
   * geometry.
   */
  private hidePlaceholders(): void {
    // With no box it is never culled, and these bounds only say that it may have depth.
    const bounds = this.box ?? { min: [-1, -1, -1], max: [1, 1, 1] };
    if (this.mesh) Object.assign(this, { positions: new Float32Array(0), bounds });
  }
}

/** Resizes a geometry along with its buffer. The buffer holds it weakly, since it may well outlive it. */
function follow(geometry: WeakRef<BufferGeometry>, contents: Contents, topology: BufferGeometryOptions): void {
  let { length } = contents;
  const stop = contents.watch(() => {
    if (!geometry.deref()) stop();
    else if (length !== contents.length) geometry.deref()?.refit(placeholderVertices(contents, topology));
    length = contents.length;
  });
}

function placeholderVertices(
  { struct, length }: Contents,
  { mode = 'points', indices }: BufferGeometryOptions,
): GeometryOptions {
  const { normal, uv, uv2, color } = struct.fields;
  const count = indices ? length : length - (length % (mode === 'triangles' ? 3 : mode === 'lines' ? 2 : 1));
  const ones = (size: number): Float32Array => new Float32Array(count * size).fill(1);
  return {
    mode,
    indices,
    positions: new Float32Array(count * 3).map((_, i) => (i % 3 === 0 ? i / 3 : 0)),
    normals: normal || /^triangle/.test(mode) ? ones(3) : null,
    uvs: uv && ones(2),
    uvs2: uv2 && ones(2),
    colors: color && ones(3),
  };
}

/** Converts a field to an input's type: truncated, or padded from (0, 0, 0, 1) as GL does. */
function converted(value: string, { type, size }: Member, wanted: string): string {
  if (type === wanted || size > 4 || wanted.startsWith('mat')) return `${wanted}(${value})`;
  return `${wanted}(vec4(${[value, ...['0.0', '0.0', '0.0', '1.0'].slice(size)]}))`;
}

/**
 * Rewrites a vertex stage so that inputs named after the buffer's fields become plain variables, which are fetched from
 * it first.
 */
function withVertexPulling(vertex: string, { struct, shape }: Contents): string {
  const loads: string[] = [];
  const memberFor = (name: string): Member | undefined =>
    struct.members.find((one) => one.name === (OTHER_END.get(name) ?? name));
  const declare = (type: string, name: string): string => {
    const member = memberFor(name);
    if (!member) return `in ${type} ${name};`;
    const value = converted(`${OTHER_END.has(name) ? 'whOther' : 'whOwn'}.${member.name}`, member, type);
    // The placeholder normal is negative where a face has been flipped.
    loads.push(`${name} = ${value}${name === 'normal' ? ' * whSide.x' : ''};`);
    return `${type} ${name};`;
  };
  const text = vertex.replace(INPUT, (declaration, type: string, list: string) => {
    const names = list.split(/\s*,\s*/);
    return names.some(memberFor) ? names.map((name) => declare(type, name)).join(' ') : declaration;
  });
  const placeholder = (name: string, of: string): string =>
    `layout(location = ${BUILT_IN_ATTRIBUTES.indexOf(of)}) in vec3 ${name};`;
  const declares = (name: string): boolean => loads.some((load) => load.startsWith(`${name} =`));
  const main = text.lastIndexOf('void main()');
  return `${text.slice(0, main)}void whMain()${text.slice(main + 'void main()'.length)}
${bufferGlsl([{ name: 'Vertices', struct: { ...struct, name: 'Item' }, ...shape }], 'wh')}
${placeholder('whNumber', 'position')} ${placeholder('whOtherNumber', 'otherPosition')} ${declares('normal') ? placeholder('whSide', 'normal') : ''}
void main() {
  whItem whOwn = whVertices(int(whNumber.x));
  whItem whOther = whOwn;
#ifdef LINES
  whOther = whVertices(int(whOtherNumber.x));
#endif
  ${loads.join('\n')}
  whMain();
}`;
}

/**
 * A geometry with a vertex for each item of a buffer, drawn as points unless `mode` says otherwise. Fields are matched to
 * shader inputs by name: `position`, which it must have; `normal`, `uv` and `color`; and any that your own shader declares.
 */
export function bufferGeometry(buffer: TypedBuffer, options: BufferGeometryOptions = {}): Geometry {
  const contents = contentsOf('The source of bufferGeometry', buffer);
  checkKeys('bufferGeometry', options, ['mode', 'indices', 'bounds']);
  memberOf(contents.struct, 'position');
  for (const { name, label, type } of contents.struct.members)
    if (BUILT_IN_ATTRIBUTES.includes(name) && !/^vec/.test(type))
      throw invalid(`The type of ${label}, as a vertex input,`, 'vec2, vec3 or vec4', type);
  const corner = (key: keyof Bounds): Vec3 =>
    checkVector(`bufferGeometry's bounds.${key}`, options.bounds?.[key], 3) as Vec3;
  const bounds = options.bounds && { min: corner('min'), max: corner('max') };
  if (bounds?.min.some((min, axis) => min > bounds.max[axis]))
    throw invalid("bufferGeometry's bounds.min", 'no more than bounds.max', bounds.min);
  return new BufferGeometry(contents, { ...options, ...(bounds && { bounds }) });
}
