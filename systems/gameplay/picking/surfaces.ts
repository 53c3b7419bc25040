import { vec3 } from 'gl-matrix';
import { Sprite } from '../../../components/graphics/sprite.js';
import { Material } from '../../../components/material.js';
import { Mesh } from '../../../components/mesh.js';
import { SOLID_ALPHA } from '../../../engine/assets/images/pixels.js';
import type { Texture } from '../../../engine/assets/textures/texture.js';
import { BOX } from '../../../engine/collections/bvh.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE, invert, transform } from '../../../engine/math/affine.js';
import { Facing, type Viewer } from '../../../engine/math/facing.js';
import type { Bounds, Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import type { PixelGrid } from '../../camera/pixel-grid.js';
import { billboardOf, spriteBounds, turnedMatrix } from '../../drawables/bounds.js';
import { QuadGroups } from '../../drawables/quad-groups.js';
import { shapeOf } from '../../drawables/shapes.js';
import { isPatterned, Pattern } from '../../graphics/sprite/patterns/pattern.js';
import { Pin } from '../../graphics/sprite/pin.js';
import type { Segment } from '../../spatial/static-tree.js';
import { Space } from '../../transform/world-space.js';
import { byteAt, failsAlphaTest } from './alpha-test.js';
import { nearestTriangleHit, rayIntersectsBox, type TriangleHit } from './triangles.js';

/** A ray's intersection with one mesh, sprite or text. */
export interface Intersection {
  readonly distance: number;
  /** In the world, of unit length, on either side. */
  readonly normal: Vec3;
  /** Whether it is drawn after the opaque. */
  readonly blended: boolean;
}

/** A segment, and the view that it is cast through. With none, billboards face along the segment. */
export interface Sight extends Segment {
  readonly viewer?: Viewer | undefined;
}

/** Makes a world matrix invertible: flat objects often have a Z scale of 0, so they get a tiny one along their normal. */
export function invertible(m: Float64Array): Float64Array {
  if (m[2] === 0 && m[6] === 0 && m[10] === 0) {
    const normal = vec3.cross([0, 0, 0], [m[0], m[4], m[8]], [m[1], m[5], m[9]]);
    for (let i = 0; i < 3; i++) m[i * 4 + 2] = normal[i] * 1e-9;
  }
  return m;
}

/** The narrow phase of raycasts: exact tests of one entity at its current transform. */
export class Surfaces {
  private readonly world: World;
  /** The ray in the space of the entity being tested. Its direction keeps the world's scale, so distances carry over. */
  private readonly origin: Vec3 = [0, 0, 0];
  private readonly direction: Vec3 = [0, 0, 0];
  private readonly inverse = new Float64Array(AFFINE);
  private readonly box = new Float64Array(BOX);
  private readonly facing = new Facing();
  /** Made at the first sprite that needs it. */
  private pattern: Pattern | undefined;

  constructor(world: World) {
    this.world = world;
  }

  mesh(entity: Entity, segment: Segment): Intersection | undefined {
    const { world, origin, direction, box } = this;
    const shape = world.store(Mesh).geometry[entity]?.triangles ? shapeOf(world, entity) : null;
    if (!shape || !this.toLocalSpace(world.resource(Space).affine(entity), segment)) return undefined;
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = shape.bounds.min[axis];
      box[3 + axis] = shape.bounds.max[axis];
    }
    if (!rayIntersectsBox(origin, direction, segment.limit, box, 0)) return undefined;
    const { mesh } = shape;
    const materials = world.has(entity, Material) ? world.store(Material) : undefined;
    const side = materials?.side[entity] ?? 'front';
    const opacity = materials?.opacity[entity] ?? 1;
    const accepts = (hit: TriangleHit): boolean =>
      side !== (hit.front ? 'back' : 'front') && !(materials && failsAlphaTest(materials, entity, mesh, hit));
    const hit = opacity > 0 ? nearestTriangleHit(mesh, origin, direction, segment.limit, accepts) : undefined;
    if (!hit) return undefined;
    const blended = opacity < 1 || mesh.translucent || (materials?.texture[entity]?.coverage ?? 'opaque') !== 'opaque';
    return { distance: hit.distance, normal: this.toWorld(hit.normal), blended };
  }

  sprite(entity: Entity, segment: Sight, grid?: PixelGrid): Intersection | undefined {
    const { world } = this;
    const { texture, opacity } = world.store(Sprite);
    if (!(world.has(entity, Sprite) && opacity[entity] > 0)) return undefined;
    const m = this.flatMatrix(entity, segment, grid);
    const pin = grid && this.pinOf(entity, m, grid);
    if (isPatterned(world, entity)) return this.patterned(entity, m, segment, pin);
    const bounds = spriteBounds(world, entity);
    if (!this.toLocalSpace(m, pin ? unsnap(m, segment, pin, bounds) : segment)) return undefined;
    return this.rectangle(bounds, texture[entity], segment);
  }

  text(entity: Entity, segment: Sight, grid?: PixelGrid): Intersection | undefined {
    const group = this.world.resource(QuadGroups).groups.get(entity);
    if (!group?.shown()) return undefined;
    const m = this.flatMatrix(entity, segment, grid);
    if (!this.toLocalSpace(m, grid ? unsnap(m, segment, this.pinOf(entity, m, grid)) : segment)) return undefined;
    return this.rectangle(group.bounds(), null, segment);
  }

  /** The world matrix of a sprite or a text. A grid reads other entities' matrices, so with one it is a copy. */
  private flatMatrix(entity: Entity, { viewer, direction }: Sight, grid?: PixelGrid): Float64Array {
    const { world, facing } = this;
    const root = billboardOf(world, entity);
    if (root !== 0) return turnedMatrix(world, entity, root, facing.aim(viewer ?? viewerAlong(direction)));
    const m = world.resource(Space).affine(entity);
    return grid ? m.slice() : m;
  }

  private pinOf(entity: Entity, m: Float64Array, grid: PixelGrid): Pin {
    const root = billboardOf(this.world, entity);
    const pin = new Pin(grid);
    return root === 0 ? pin.to(entity) : pin.within(root, m, 0, this.world.resource(Space).affine(root), 0);
  }

  /** A nine-sliced, tiled or endless sprite is hit by the layout that it is drawn from. */
  private patterned(entity: Entity, m: Float64Array, segment: Segment, pin?: Pin): Intersection | undefined {
    const { world, origin, direction } = this;
    if (!this.toLocalSpace(m, segment)) return undefined;
    const distance = -origin[2] / direction[2];
    if (!(distance >= 0 && distance <= segment.limit)) return undefined;
    this.pattern ??= new Pattern(world);
    const { pattern } = this;
    pattern.place(entity, m, 0);
    pattern.layOut(entity, pin);
    const [x, y, z] = vec3.scaleAndAdd([0, 0, 0], segment.origin, segment.direction, distance);
    const [u, v] = pattern.spans.map((span, axis) => span.coordinateAt(pattern.distanceOf(axis, x, y, z)));
    return Number.isNaN(u + v) ? undefined : this.texelHit(world.store(Sprite).texture[entity], u, v, distance);
  }

  /** Transforms the ray into the space of a world matrix. Returns false if that is singular. */
  private toLocalSpace(matrix: Float64Array, { origin, direction }: Segment): boolean {
    if (invert(this.inverse, invertible(matrix)) === 0) return false;
    transform(this.origin, this.inverse, origin, 1);
    transform(this.direction, this.inverse, direction, 0);
    return true;
  }

  private rectangle({ min, max }: Bounds, texture: Texture | null, { limit }: Segment): Intersection | undefined {
    const { origin, direction } = this;
    const distance = -origin[2] / direction[2];
    const u = (origin[0] + direction[0] * distance - min[0]) / (max[0] - min[0]);
    const v = (max[1] - origin[1] - direction[1] * distance) / (max[1] - min[1]);
    if (!(distance >= 0 && distance <= limit && u >= 0 && u < 1 && v >= 0 && v < 1)) return undefined;
    return this.texelHit(texture, u, v, distance);
  }

  private texelHit(texture: Texture | null, u: number, v: number, distance: number): Intersection | undefined {
    const solid = !texture || byteAt(texture, u, v, 3) >= SOLID_ALPHA;
    return solid ? { distance, normal: this.toWorld([0, 0, 1]), blended: true } : undefined;
  }

  /** The inverse transpose carries a normal into the world. */
  private toWorld([x, y, z]: Vec3): Vec3 {
    const m = this.inverse;
    const normal: Vec3 = [
      m[0] * x + m[4] * y + m[8] * z,
      m[1] * x + m[5] * y + m[9] * z,
      m[2] * x + m[6] * y + m[10] * z,
    ];
    return vec3.normalize(normal, normal) as Vec3;
  }
}

/** A level viewer that looks along a direction. */
function viewerAlong(forward: Readonly<Vec3>): Viewer {
  const right: Vec3 = forward[0] === 0 && forward[2] === 0 ? [1, 0, 0] : [-forward[2], 0, forward[0]];
  vec3.normalize(right, right);
  return { right, up: vec3.cross([0, 0, 0], right, forward) as Vec3, forward };
}

/**
 * Undoes pixel snapping: shifts a ray to hit the unsnapped entity where the original hits the snapped one. A sprite
 * snaps by its edges, or else by its origin.
 */
function unsnap(m: Float64Array, { origin, direction, limit }: Segment, pin: Pin, sprite?: Bounds): Segment {
  const { grid } = pin;
  const { min, max } = sprite ?? { min: [0, 0], max: [0, 0] };
  const [width, height] = [max[0] - min[0], max[1] - min[1]];
  const byEdges = sprite && grid.isAxisAligned(m[0] * width, m[4] * width, m[1] * height, m[5] * height);
  const [x, y] = [0, 1].map((axis) => {
    const [across, up, , position] = m.slice(axis * 4);
    const scale = grid.scale[axis];
    if (!byEdges) return origin[axis] + position - pin.originOn(axis);
    const offset = (across * (min[0] + max[0]) + up * (min[1] + max[1])) / 2;
    const length = Math.abs(across * width) + Math.abs(up * height);
    const pixels = grid.pixelsIn(length, axis);
    return position + offset + ((origin[axis] - pin.centreOn(axis, offset, pixels)) * length * scale) / pixels;
  });
  return { origin: [x, y, origin[2]], direction, limit };
}
