import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { twistOf } from '../../engine/math/rotation.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';

/** Degrees by which a stored rotation may miss the angle that it was made from. */
const SAME_ANGLE = 1e-3;

/** The angle that a tween last gave each Transform. A quaternion repeats after two turns, so it cannot hold the others. */
export const TweenedAngles: Resource<Map<Entity, number>> = /* @__PURE__ */ defineResource('TweenedAngles', (world) => {
  const angles = new Map<Entity, number>();
  const forget = (entity: Entity): void => void angles.delete(entity);
  world.observe(Transform, { values: false, fields: ['rotation'], set: forget, remove: forget });
  return angles;
});

/**
 * An entity's angle within its parent, in degrees counter-clockwise about Z. It is from -360 to 360, unless a tween has turned
 * it further.
 */
export function angleOf(world: World, entity: Entity): number {
  if (!world.has(entity, Transform)) world.get(entity, Transform);
  const { rotation } = world.store(Transform);
  const stored = twistOf(rotation[entity * 4 + 2], rotation[entity * 4 + 3]);
  const tweened = world.resource(TweenedAngles).get(entity) ?? stored;
  // A raw write, as by Spin, may have rotated it since.
  const gap = tweened - stored;
  return Math.abs(gap - 720 * Math.round(gap / 720)) < SAME_ANGLE ? tweened : stored;
}
