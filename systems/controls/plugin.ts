import { vec3 } from 'gl-matrix';
import { FirstPerson } from '../../components/first-person.js';
import { Follow } from '../../components/follow.js';
import { LookAt } from '../../components/look-at.js';
import { Orbit } from '../../components/orbit.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { Plugin, World } from '../../engine/ecs/world.js';
import { facing } from '../../engine/math/rotation.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { Space, worldPosition } from '../transform/world-space.js';
import { firstPersons } from './first-person.js';
import { orbits } from './orbit.js';

/** Orbit, Follow, FirstPerson and LookAt. They work on any entity with a Transform, after the step's other movement. */
export function cameraControls(): Plugin {
  return (world) => {
    for (const component of [FirstPerson, Follow, LookAt, Orbit]) world.provide(component);
    world.observe(Follow, { add: (entity) => follow(world, entity, Infinity) });
    world.observe(LookAt, { add: (entity) => look(world, entity), set: (entity) => look(world, entity) });
    world.addSystem('step', firstPersons(world));
    world.addSystem('afterStep', orbits(world));
    world.addSystem('afterStep', function followAndLook({ time }) {
      for (const entity of world.query(Follow)) follow(world, entity, time.delta);
      for (const entity of world.query(LookAt)) look(world, entity);
    });
  };
}

/** A point given as an offset from a target or the origin, in the space of an entity's position. */
function aimPoint(world: World, entity: Entity, target: Entity, offsets: Float32Array): Vec3 {
  const point: Vec3 = target === 0 ? [0, 0, 0] : worldPosition(world, target);
  vec3.add(point, point, offsets.subarray(entity * 3, entity * 3 + 3));
  return world.resource(Space).toParentSpace(entity, point, 1);
}

function follow(world: World, entity: Entity, seconds: number): void {
  const { target, offset, lag } = world.store(Follow);
  if (target[entity] === 0 || !world.has(entity, Transform)) return;
  const goal = aimPoint(world, entity, target[entity], offset);
  const { position } = world.get(entity, Transform);
  // It arrives in the end, so that an on-demand engine can sleep.
  const remaining = vec3.distance(position, goal) < 1e-4 ? 0 : Math.exp(-seconds / lag[entity]);
  world.set(entity, Transform, { position: vec3.lerp(goal, goal, position, remaining) as Vec3 });
}

function look(world: World, entity: Entity): void {
  if (!world.has(entity, Transform)) return;
  const { target, point } = world.store(LookAt);
  const direction = aimPoint(world, entity, target[entity], point);
  vec3.subtract(direction, direction, world.get(entity, Transform).position);
  if (direction.some(Boolean)) world.set(entity, Transform, { rotation: facing(direction) });
}
