import { vec3 } from 'gl-matrix';
import { FirstPerson } from '../../../components/gameplay/first-person.js';
import { Follow } from '../../../components/gameplay/follow.js';
import { LookAt } from '../../../components/gameplay/look-at.js';
import { Orbit } from '../../../components/gameplay/orbit.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { facing } from '../../../engine/math/rotation.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { ROTATION } from '../../transform/history.js';
import { Space } from '../../transform/world-space.js';
import { CameraCuts } from './cuts.js';
import { firstPersons } from './first-person.js';
import { followers } from './follow.js';
import { frameCameras } from './framing.js';
import { orbits } from './orbit.js';
import { AimTargets } from './targets.js';

/**
 * Enables Orbit, Follow, FirstPerson and LookAt, which work on any entity with a Transform, and CameraBounds and
 * CameraShake. All but FirstPerson run after the step's other movement.
 */
export function cameraControls(): Plugin {
  return (world) => {
    for (const component of [FirstPerson, Follow, LookAt, Orbit]) world.provide(component);
    const { target, point } = world.store(LookAt);
    const targets = new AimTargets(world, target, point);
    const follow = followers(world);
    const lookCuts = new CameraCuts(world, LookAt, ['point']);
    const aim = (entity: Entity): void => {
      lookAt(world, entity, targets);
      lookCuts.propagate(entity, target[entity], ROTATION, ROTATION);
    };
    world.observe(LookAt, { values: false, add: aim, set: aim, remove: (entity) => targets.forget(entity) });
    world.addSystem('step', firstPersons(world));
    world.addSystem('afterStep', orbits(world));
    world.addSystem('afterStep', function followAndLook({ time }) {
      for (const entity of world.query(Follow)) follow(entity, time.delta);
      for (const entity of world.query(LookAt)) aim(entity);
    });
    frameCameras(world);
  };
}

function lookAt(world: World, entity: Entity, targets: AimTargets): void {
  if (!world.has(entity, Transform)) return;
  const direction = world.resource(Space).toParentSpace(entity, targets.pointOf(entity), 1);
  vec3.subtract(direction, direction, world.get(entity, Transform).position);
  if (direction.some(Boolean)) world.set(entity, Transform, { rotation: facing(direction) });
}
