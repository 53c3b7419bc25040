import { vec3 } from 'gl-matrix';
import { FirstPerson } from '../../../components/gameplay/first-person.js';
import { Follow } from '../../../components/gameplay/follow.js';
import { LookAt } from '../../../components/gameplay/look-at.js';
import { Orbit } from '../../../components/gameplay/orbit.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { facing } from '../../../engine/math/rotation.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { POSITION, ROTATION } from '../../transform/history.js';
import { Space, worldPosition } from '../../transform/world-space.js';
import { CameraCuts } from './cuts.js';
import { firstPersons } from './first-person.js';
import { orbits } from './orbit.js';
import { AimTargets } from './targets.js';

/**
 * Enables Orbit, Follow, FirstPerson and LookAt. They work on any entity with a Transform. All but FirstPerson run
 * after the step's other movement.
 */
export function cameraControls(): Plugin {
  return (world) => {
    for (const component of [FirstPerson, Follow, LookAt, Orbit]) world.provide(component);
    const { target, point } = world.store(LookAt);
    const targets = new AimTargets(world, target, point);
    const followCuts = new CameraCuts(world, Follow, ['offset']);
    const lookCuts = new CameraCuts(world, LookAt, ['point']);
    const aim = (entity: Entity): void => {
      lookAt(world, entity, targets);
      lookCuts.propagate(entity, target[entity], ROTATION, ROTATION);
    };
    world.observe(Follow, { values: false, add: (entity) => follow(world, entity, Infinity, followCuts) });
    world.observe(LookAt, { values: false, add: aim, set: aim, remove: (entity) => targets.forget(entity) });
    world.addSystem('step', firstPersons(world));
    world.addSystem('afterStep', orbits(world));
    world.addSystem('afterStep', function followAndLook({ time }) {
      for (const entity of world.query(Follow)) follow(world, entity, time.delta, followCuts);
      for (const entity of world.query(LookAt)) aim(entity);
    });
  };
}

function follow(world: World, entity: Entity, seconds: number, cuts: CameraCuts): void {
  const { target, offset, lag } = world.store(Follow);
  if (target[entity] === 0 || !world.has(entity, Transform)) return;
  const point = worldPosition(world, target[entity]);
  vec3.add(point, point, offset.subarray(entity * 3, entity * 3 + 3));
  const goal = world.resource(Space).toParentSpace(entity, point, 1);
  const { position } = world.get(entity, Transform);
  // It snaps to the goal once it is close, so that an on-demand engine can sleep.
  const remaining = vec3.distance(position, goal) < 1e-4 ? 0 : Math.exp(-seconds / lag[entity]);
  world.set(entity, Transform, { position: vec3.lerp(goal, goal, position, remaining) as Vec3 });
  // One that closes most of a gap in a step jumps with its target. A slower one travels after it.
  const fields = seconds > lag[entity] * Math.LN2 ? POSITION : 0;
  cuts.propagate(entity, target[entity], fields, fields);
}

function lookAt(world: World, entity: Entity, targets: AimTargets): void {
  if (!world.has(entity, Transform)) return;
  const direction = world.resource(Space).toParentSpace(entity, targets.pointOf(entity), 1);
  vec3.subtract(direction, direction, world.get(entity, Transform).position);
  if (direction.some(Boolean)) world.set(entity, Transform, { rotation: facing(direction) });
}
