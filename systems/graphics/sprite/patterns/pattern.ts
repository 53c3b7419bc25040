import { Backdrop } from '../../../../components/drawing/backdrop.js';
import { NineSlice } from '../../../../components/drawing/nine-slice.js';
import { Tiling } from '../../../../components/drawing/tiling.js';
import { Sprite } from '../../../../components/graphics/sprite.js';
import type { Store } from '../../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../../engine/math/affine.js';
import type { World } from '../../../../engine/world/world.js';
import { ROUNDING_BIAS } from '../../../camera/pixel-grid.js';
import type { Pin } from '../pin.js';
import { snapSprite } from '../snapping.js';
import { Span } from './span.js';

/** Whether an entity's sprite shows its texture in some other way than once over its rectangle. */
export function isPatterned(world: World, entity: Entity): boolean {
  return world.has(entity, NineSlice) || world.has(entity, Tiling) || world.has(entity, Backdrop);
}

/** The layout of one nine-sliced, tiled or endless sprite, in 64 bits. Drawing and picking both work from it. */
export class Pattern {
  /** Its rectangle in the world, as a quad's record has it: by rows, its two sides, the offset to its centre, and its position. */
  readonly quad = new Float64Array(AFFINE);
  /** Across, and down. */
  readonly spans = [new Span(), new Span()] as const;
  private readonly world: World;
  private readonly sprites: Store<typeof Sprite.schema>;
  private readonly slices: Store<typeof NineSlice.schema>;
  private readonly tilings: Store<typeof Tiling.schema>;
  private readonly backdrops: Store<typeof Backdrop.schema>;

  constructor(world: World) {
    this.world = world;
    this.sprites = world.store(Sprite);
    this.slices = world.store(NineSlice);
    this.tilings = world.store(Tiling);
    this.backdrops = world.store(Backdrop);
  }

  /** Fills `quad` from a sprite's world matrix, which starts at `at`. */
  place(entity: Entity, m: ArrayLike<number>, at: number): void {
    const { quad, spans } = this;
    const { size, anchor, flipX, flipY } = this.sprites;
    const width = flipX[entity] ? -size[entity * 2] : size[entity * 2];
    const height = flipY[entity] ? -size[entity * 2 + 1] : size[entity * 2 + 1];
    for (let row = 0; row < AFFINE; row += 4) {
      quad[row] = m[at + row] * width;
      quad[row + 1] = m[at + row + 1] * height;
      quad[row + 2] = quad[row] * (0.5 - anchor[entity * 2]) + quad[row + 1] * (anchor[entity * 2 + 1] - 0.5);
      quad[row + 3] = m[at + row + 3];
    }
    const repeat = this.world.has(entity, Backdrop) ? this.backdrops.repeat[entity] : undefined;
    spans[0].length = Math.abs(width);
    spans[1].length = Math.abs(height);
    spans[0].endless = repeat === 'both' || repeat === 'x';
    spans[1].endless = repeat === 'both' || repeat === 'y';
  }

  /** The length in the world of the side that runs across (0) or down (1). */
  sideLength(axis: number): number {
    const { quad } = this;
    return Math.sqrt(quad[axis] ** 2 + quad[4 + axis] ** 2 + quad[8 + axis] ** 2);
  }

  /** Lays the texture out over a sprite that has been placed. Snapping to a pin makes the sprite longer, and leaves its texels' size alone. */
  layOut(entity: Entity, pin: Pin | undefined): void {
    const { world, spans, tilings } = this;
    const texture = this.sprites.texture[entity];
    const isTiled = world.has(entity, Tiling);
    if (pin) this.snap(pin);
    const scale = world.has(entity, NineSlice) ? this.slices.scale[entity] : 1;
    let fit = 1;
    for (let axis = 0; axis < 2; axis++) {
      const span = spans[axis];
      const texels = (axis === 0 ? texture?.width : texture?.height) ?? 1;
      span.unit = (texels * scale) / (texture?.density ?? 1);
      this.cutBorders(entity, axis, texture ? texels : Infinity);
      fit = Math.min(fit, span.length / (span.unit * (span.low + 1 - span.high)));
    }
    for (let axis = 0; axis < 2; axis++) {
      const span = spans[axis];
      const tile = tilings.size[entity * 2 + axis] || span.unit * (span.high - span.low);
      span.unit *= fit;
      span.tiled = isTiled && tile > 0;
      span.period = span.tiled ? tile : Math.max(span.end - span.start, span.length * 1e-6);
      span.mirrored = texture?.wrap[axis] === 'mirror';
      let offset = span.tiled ? tilings.offset[entity * 2 + axis] : 0;
      if (pin) {
        const pixels = (pin.grid.scale[axis] * this.sideLength(axis)) / span.length;
        offset = Math.round(offset * pixels + ROUNDING_BIAS) / pixels;
      }
      span.shift = axis === 0 ? -offset : offset;
    }
  }

  /** Where a point of the sprite's plane is along one of its axes, as a distance from the texture's left or top. */
  distanceOf(axis: number, x: number, y: number, z: number): number {
    const { quad } = this;
    // The sides are not square to one another under a shear, so this solves for both.
    const other = 1 - axis;
    const dx = x - quad[3] - quad[2];
    const dy = y - quad[7] - quad[6];
    const dz = z - quad[11] - quad[10];
    const along = dx * quad[axis] + dy * quad[4 + axis] + dz * quad[8 + axis];
    const aside = dx * quad[other] + dy * quad[4 + other] + dz * quad[8 + other];
    const shared = quad[0] * quad[1] + quad[4] * quad[5] + quad[8] * quad[9];
    const otherSquared = this.sideLength(other) ** 2;
    const fraction =
      (along * otherSquared - aside * shared) / (this.sideLength(axis) ** 2 * otherSquared - shared ** 2);
    return (0.5 + (axis === 0 ? fraction : -fraction)) * this.spans[axis].length;
  }

  private snap(pin: Pin): void {
    const { spans } = this;
    const width = this.sideLength(0);
    const height = this.sideLength(1);
    snapSprite(this.quad, pin);
    spans[0].length *= this.sideLength(0) / width;
    spans[1].length *= this.sideLength(1) / height;
  }

  private cutBorders(entity: Entity, axis: number, texels: number): void {
    const { world, slices } = this;
    const span = this.spans[axis];
    const hasBorders = !span.endless && world.has(entity, NineSlice);
    const first = hasBorders ? (axis === 0 ? slices.left : slices.top)[entity] : 0;
    const last = hasBorders ? (axis === 0 ? slices.right : slices.bottom)[entity] : 0;
    if (first + last > texels)
      world.warn(
        `The borders of entity ${entity}'s NineSlice overlap: its texture is only ${texels} texels ${axis === 0 ? 'wide' : 'high'}.`,
      );
    span.low = first / Math.max(texels, first + last);
    span.high = 1 - last / Math.max(texels, first + last);
  }
}
