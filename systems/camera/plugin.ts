import { Camera } from '../../components/camera.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Plugin, type Resource } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { Poses } from '../transform/poses.js';
import { View } from './view.js';

/** The view that the frame is drawn from. */
export const ActiveView: Resource<View> = defineResource('ActiveView', () => new View());

/** Picks the active camera, and works out what it sees. */
export function cameras(): Plugin {
  return (world) => {
    const view = world.resource(ActiveView);
    const { matrices } = world.resource(Poses);
    const lens = world.store(Camera);
    /** The active cameras, in the order that they became so. */
    const active = new Set<Entity>();

    function activate(entity: Entity): void {
      active.delete(entity);
      if (lens.active[entity]) active.add(entity);
    }

    world.observe(Camera, {
      add: activate,
      set: (entity, given) => given.active !== undefined && activate(entity),
      remove: (entity) => active.delete(entity),
    });

    world.addSystem('render', function aimCamera({ viewport }) {
      const all = world.query(Camera);
      for (const entity of all) if (Boolean(lens.active[entity]) !== active.has(entity)) activate(entity);
      view.camera = 0;
      for (const entity of active) view.camera = entity;
      if (view.camera !== 0) {
        view.aim(
          view.camera,
          lens,
          matrices,
          view.camera * AFFINE,
          viewport.width * viewport.height > 0 ? viewport.width / viewport.height : 1,
        );
        if (view.valid) return;
        world.warn(
          `The camera (entity ${view.camera}) shows nothing: its Transform or Camera holds a NaN or a zero size.`,
        );
        view.camera = 0;
      } else {
        const mend =
          all.length > 0
            ? 'Set active: true on one.'
            : 'Spawn one: world.spawn(Transform({ position: [0, 0, 5] }), Camera()).';
        world.warn(`The scene has no active camera, so only its background is drawn. ${mend}`);
      }
    });
  };
}
