import { isFont } from '../assets/font.js';
import { isGeometry } from '../assets/geometry/geometry.js';
import { isModelSource } from '../assets/model.js';
import { isSound } from '../assets/sound.js';
import { isTexture } from '../assets/textures/texture-field.js';
import { invalid, isList, WindhoverError } from '../base/errors.js';
import { Owner } from '../core/simulation.js';
import type { Entity } from '../ecs/schema/field.js';
import type { Column } from '../ecs/table.js';
import type { World } from '../world/world.js';
import type { Hashes } from './format.js';
import { hashedMembers } from './hashed-members.js';

/** How far into the value of an object field the hash looks. */
const DEPTH = 8;

const bits = new DataView(new ArrayBuffer(8));

/** A 64-bit hash in two lanes of multiplications and rotations. It tells runs apart, and is no defence against forgery. */
class Digest {
  private low = 0x243f6a88;
  private high = 0x13198a2e;
  /** The objects met so far, and the order they were met in. Thousands of entities may share one. */
  private readonly seen = new Map<object, number>();

  word(value: number): void {
    const low = Math.imul(this.low ^ value, 0xcc9e2d51);
    const high = Math.imul(this.high + value, 0x1b873593);
    this.low = ((low << 15) | (low >>> 17)) ^ high;
    this.high = (((high << 13) | (high >>> 19)) + this.low) | 0;
  }

  number(value: number): void {
    // A NaN has many patterns of bits, and -0 is as good as 0.
    if (Number.isNaN(value)) bits.setBigInt64(0, -1n);
    else bits.setFloat64(0, value + 0);
    this.word(bits.getInt32(0));
    this.word(bits.getInt32(4));
  }

  text(text: string): void {
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
  }

  value(value: unknown, depth = DEPTH): void {
    if (typeof value === 'number') this.number(value);
    else if (typeof value === 'function') this.text('function');
    else if (typeof value !== 'object' || value === null) this.text(`${typeof value} ${String(value)}`);
    else if (this.seen.has(value) || depth === 0) this.word(this.seen.get(value) ?? -1);
    else {
      this.seen.set(value, this.seen.size);
      const parts = partsOf(value);
      this.word(parts.length);
      for (let i = 0; i < parts.length; i++) this.value(parts[i], depth - 1);
    }
  }

  toString(): string {
    return [this.high, this.low].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
  }
}

/**
 * A hash of a world's entities and their components, with its time, settings, background and how many random numbers it has
 * taken. State that systems keep in variables of their own counts only once it reaches a component.
 */
export function hashWorld(world: World): string {
  const simulation = world?.resource?.(Owner);
  if (!simulation) throw invalid('The argument of hashWorld', 'a world', world);
  const digest = new Digest();
  digest.value([world.time.elapsed, world.time.scale, world.background, world.settings, simulation.randomCount]);
  for (const entity of world.query()) digest.word(entity);
  // Tables are made at first use, which a renderer and a test may each bring forward.
  const tables = simulation.registry.tables.all
    .map((table) => ({ table, name: table.component.name, members: world.query(table.component) }))
    .filter(({ members }) => members.length > 0)
    .sort((a, b) => (a.name === b.name ? a.members[0] - b.members[0] : a.name < b.name ? -1 : 1));
  for (const { table, name, members } of tables) {
    digest.text(name);
    for (const entity of members) digest.word(entity);
    for (const column of table.columns) hashColumn(digest, column, members);
  }
  return digest.toString();
}

/** The first step at which two runs have different hashes; undefined if they agree at every step that both have one for. */
export function firstDifference(a: Hashes, b: Hashes): number | undefined {
  const shared = Object.keys(a ?? {})
    .map(Number)
    .filter((step) => b?.[step] !== undefined);
  if (shared.length === 0)
    throw new WindhoverError(
      'invalid-value',
      'The two runs cannot be compared: there is no step that both have a hash for.',
    );
  return shared.find((step) => a[step] !== b[step]);
}

/** Defaults are left out, so that a hash outlasts a new field in a component. */
function hashColumn(digest: Digest, { key, field, data }: Column, members: readonly Entity[]): void {
  const { size, array } = field;
  const defaults = array ? Object.assign(new array(size), [field.initial].flat()) : [field.initial];
  let named = false;
  for (const entity of members) {
    let same = 0;
    while (same < size && data[entity * size + same] === defaults[same]) same++;
    if (same === size) continue;
    if (!named) digest.text(key);
    named = true;
    digest.word(entity);
    for (let i = 0; i < size; i++) digest.value(data[entity * size + i]);
  }
}

/** An asset is hashed by its dimensions alone: its content differs between a browser and Node, which draws and plays nothing. */
function partsOf(value: object): ArrayLike<unknown> {
  if (isTexture(value)) return ['texture', value.width, value.height];
  if (isGeometry(value) || isModelSource(value)) return ['shape', value.triangles, value.bounds];
  if (isFont(value) && value.bitmap) {
    const { size, lineHeight, base, chars } = value.bitmap.file;
    return ['bitmap font', size, lineHeight, base, chars.size];
  }
  if (isSound(value) || isFont(value)) return [];
  if (isList(value)) return value;
  if (value instanceof Map || value instanceof Set) return [...value];
  const members = hashedMembers(value);
  if (members) return Object.entries(members).flat();
  // Getters are left alone, since reading one can change things.
  return Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([key, { value: part }]) => [key, part]);
}
