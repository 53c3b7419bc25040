import { Collider, collisions, moveAndSlide, Transform, worldPosition } from 'windhover';
import { simulate } from '../../support/worlds.js';

/** Movers that are 1 wide and stand on their origin's level less 0.5. */
export const MOVERS = {
  box: (unit = 1, depth = 0) => ({ size: [unit, unit, unit * depth] }),
  circle: (unit = 1, depth = 0) => ({ shape: 'sphere', size: [unit, unit, unit * depth] }),
  capsule: (unit = 1, depth = 0) => ({
    shape: 'capsule',
    size: [unit, 2 * unit, unit * depth],
    offset: [0, unit / 2, 0],
  }),
};

/** A world with collisions, and short ways to fill it. */
export async function course(scene = {}) {
  const { engine, world } = await simulate({ plugins: [collisions()], capacity: 400, ...scene });
  const spawn = (position, collider, ...parts) => world.spawn(Transform({ position }), Collider(collider), ...parts);
  return {
    engine,
    world,
    spawn,
    at: (entity) => worldPosition(world, entity),
    /** A 2D box by its sides. */
    slab: (left, right, bottom, top, fields = {}, ...parts) =>
      spawn([(left + right) / 2, (bottom + top) / 2], { size: [right - left, top - bottom, 0], ...fields }, ...parts),
    /** Makes an entity run at `speed` under gravity in each step. The result's fields may be changed. */
    walker(entity, speed = 0, options = {}, gravity = 20) {
      const state = { speed, options, fall: 0, airborne: 0, moved: undefined, stop: undefined };
      state.stop = world.addSystem('step', ({ time }) => {
        state.moved = moveAndSlide(world, entity, [state.speed, state.fall - gravity * time.delta], state.options);
        state.fall = state.moved.velocity[1];
        state.airborne += Number(state.moved.ground === 0);
      });
      return state;
    },
  };
}
