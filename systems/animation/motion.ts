import { Spin } from '../../components/animation/spin.js';
import { Velocity } from '../../components/animation/velocity.js';
import { Static } from '../../components/tags/static.js';
import { Transform } from '../../components/transform.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { World } from '../../engine/world/world.js';
import { publish } from './binding.js';

/** Moves each entity by its Velocity, and rotates it by its Spin. */
export function moveSteadily(world: World): void {
  move(world);
  spin(world);
  for (const moving of [Velocity, Spin])
    for (const entity of world.query(moving, Transform, Static)) publish(world, entity, Transform);
}

function move(world: World): void {
  const { position } = world.store(Transform);
  const { linear } = world.store(Velocity);
  const { delta } = world.time;
  for (const entity of world.query(Velocity, Transform))
    for (let i = entity * 3; i < entity * 3 + 3; i++) position[i] += linear[i] * delta;
}

function spin(world: World): void {
  const { rotation } = world.store(Transform);
  const { axis, speed } = world.store(Spin);
  const halfAngle = (world.time.delta * DEGREE) / 2;
  for (const entity of world.query(Spin, Transform)) {
    if (speed[entity] === 0) continue;
    const v = entity * 3;
    const q = entity * 4;
    const sine =
      Math.sin(speed[entity] * halfAngle) / (Math.sqrt(axis[v] ** 2 + axis[v + 1] ** 2 + axis[v + 2] ** 2) || 1);
    const ax = axis[v] * sine;
    const ay = axis[v + 1] * sine;
    const az = axis[v + 2] * sine;
    const aw = Math.cos(speed[entity] * halfAngle);
    const x = rotation[q];
    const y = rotation[q + 1];
    const z = rotation[q + 2];
    const w = rotation[q + 3];
    // Renormalised in each step, or rounding errors would build up over days.
    const inverseLength = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
    rotation[q] = (aw * x + ax * w + ay * z - az * y) * inverseLength;
    rotation[q + 1] = (aw * y + ay * w + az * x - ax * z) * inverseLength;
    rotation[q + 2] = (aw * z + az * w + ax * y - ay * x) * inverseLength;
    rotation[q + 3] = (aw * w - ax * x - ay * y - az * z) * inverseLength;
  }
}
