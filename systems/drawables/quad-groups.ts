import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Bounds } from '../../engine/math/vectors.js';
import { defineResource, type Resource } from '../../engine/world/world.js';
import type { View } from '../camera/view.js';

/** A textured rectangle in its entity's XY plane, drawn as a sprite is. */
export interface Quad {
  entity: Entity;
  /** The id of a sprite's material key. */
  material: number;
  /** Its centre and size. */
  x: number;
  y: number;
  width: number;
  height: number;
  /** Linear RGB, and opacity. */
  color: ArrayLike<number>;
}

/** Many quads that are culled, sorted and picked as one thing, such as the glyphs of a text. */
export interface QuadGroup {
  /** Whether it is visible. */
  shown(): boolean;
  /** The box that it is laid out in. */
  bounds(): Bounds;
  /** How far its quads may extend past that box. */
  overhang(): number;
  /** Visits its quads for a view that it is in. Each is valid only until `visit` returns. */
  eachQuad(view: View, visit: (quad: Quad) => void): void;
}

/** The quad groups that plugins have given entities. */
export class QuadGroupMap {
  /** Called with each entity that gains or loses one. */
  onChange: (entity: Entity) => void = () => {};
  readonly groups = new Map<Entity, QuadGroup>();

  set(entity: Entity, group: QuadGroup | null): void {
    if (group) this.groups.set(entity, group);
    else this.groups.delete(entity);
    this.onChange(entity);
  }
}

/** A world's quad groups. */
export const QuadGroups: Resource<QuadGroupMap> = defineResource('QuadGroups', () => new QuadGroupMap());
