import { type Member, type Struct, sameFields } from '../../assets/buffers/struct.js';
import { WindhoverError } from '../../base/errors.js';

/** A buffer that a shader reads, and the name that it reads it by. */
export interface BufferInput {
  readonly name: string;
  readonly struct: Struct;
  readonly dimensions: 1 | 2;
}

/** The layers of the array texture that holds a struct's items: one texel of each makes an item. */
export function layersOf({ byteLength }: Struct): number {
  return Math.ceil(byteLength / 16);
}

/** The names that `bufferGlsl` declares for a user's text, before their prefix. */
export function bufferNames(inputs: readonly BufferInput[]): string[] {
  return inputs.flatMap(({ name, struct }) => [name, `${name}Count`, `${name}Size`, struct.name]);
}

/**
 * Declares each buffer's struct; `NAME(i)` and `NAME(ivec2)`, which clamp to its edges; and `NAMECount` and
 * `NAMESize`. Each name has the prefix. `bufferUniforms` gives what they need.
 */
export function bufferGlsl(inputs: readonly BufferInput[], prefix = ''): string {
  const structs = new Map<string, Struct>();
  for (const { struct } of inputs) {
    if (!sameFields(struct, structs.get(struct.name) ?? struct))
      throw new WindhoverError('shader', `Two different structs are named ${struct.name}. Rename one.`);
    structs.set(struct.name, struct);
  }
  const readers = inputs.map((input) => readerGlsl(input, prefix));
  return [...[...structs.values()].map((struct) => structGlsl(struct, prefix)), ...readers].join('\n');
}

/** For each layer, a `uvec4` of the words of the struct value `item`. */
export function packedGlsl(struct: Struct, item: string): string[] {
  const words = struct.members.flatMap((member) =>
    partsOf(member).map(
      (part) => `${member.scalar === 'float' ? 'floatBitsToUint' : 'uint'}(${item}.${member.name}${part})`,
    ),
  );
  return Array.from(
    { length: layersOf(struct) },
    (_, layer) => `uvec4(${[0, 1, 2, 3].map((i) => words[layer * 4 + i] ?? '0u')})`,
  );
}

/** The subscripts of a field's numbers. */
function partsOf({ type, size }: Member): string[] {
  const rows = Number(type.at(-1));
  return Array.from({ length: size }, (_, i) =>
    size === 1 ? '' : size === rows ? `[${i}]` : `[${Math.floor(i / rows)}][${i % rows}]`,
  );
}

function structGlsl({ name, members }: Struct, prefix: string): string {
  return `struct ${prefix}${name} { ${members.map((member) => `${member.type} ${member.name};`).join(' ')} };`;
}

function readerGlsl({ name: baseName, struct, dimensions }: BufferInput, prefix: string): string {
  const [name, type] = [prefix + baseName, prefix + struct.name];
  const texels = Array.from(
    { length: layersOf(struct) },
    (_, layer) => `uvec4 whTexel${layer} = texelFetch(${name}WhTexels, ivec3(whAt, ${layer}), 0);`,
  );
  const fields = struct.members.map(({ type: fieldType, scalar, offset, size }) => {
    const words = Array.from({ length: size }, (_, i) => `whTexel${(offset + i) >> 2}[${(offset + i) & 3}]`);
    return `${fieldType}(${scalar === 'float' ? words.map((word) => `uintBitsToFloat(${word})`) : words})`;
  });
  // A row of a 1D buffer is a power of two long, since integer division is slow.
  const indexToTexel =
    dimensions === 1
      ? `ivec2(whIndex & ((1 << ${name}WhShift) - 1), whIndex >> ${name}WhShift)`
      : `ivec2(whIndex % max(${name}Size.x, 1), whIndex / max(${name}Size.x, 1))`;
  const fetchAt = dimensions === 1 ? `${name}(whAt.x)` : `${name}WhFetch(max(min(whAt, ${name}Size - 1), 0))`;
  return `uniform highp usampler2DArray ${name}WhTexels;
uniform int ${name}Count;
uniform int ${name}WhShift;
uniform ivec2 ${name}Size;
${type} ${name}WhFetch(ivec2 whAt) { ${texels.join(' ')} return ${type}(${fields}); }
${type} ${name}(int whIndex) { whIndex = max(min(whIndex, ${name}Count - 1), 0); return ${name}WhFetch(${indexToTexel}); }
${type} ${name}(ivec2 whAt) { return ${fetchAt}; }`;
}
