import { Model } from '../../components/graphics/model.js';
import { Material } from '../../components/material.js';
import { Mesh } from '../../components/mesh.js';
import { Name } from '../../components/tags/name.js';
import { Static } from '../../components/tags/static.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Plugin } from '../../engine/world/world.js';
import { ModelMembers } from '../animation/clips/model-members.js';

/** Expands each Model into child entities when it is added, and despawns them when it is removed. */
export function models(): Plugin {
  return (world) => {
    const { source } = world.store(Model);
    const partsOf = world.resource(ModelMembers);

    function expand(entity: Entity): void {
      const model = source[entity];
      if (!model) return;
      for (const warning of model.warnings) world.warn(warning);
      const tags = world.has(entity, Static) ? [Static] : [];
      const parts =
        model.hierarchy?.instantiate(world, entity) ??
        model.parts.map(({ name, position, geometry, material }) =>
          world.spawn(
            Transform({ parent: entity, position }),
            Mesh({ geometry }),
            Material(material),
            Name({ value: name }),
            ...tags,
          ),
        );
      partsOf.set(entity, parts.map(world.ref));
    }

    function collapse(entity: Entity): void {
      for (const part of partsOf.get(entity) ?? []) if (part.alive) world.despawn(part.entity);
      partsOf.delete(entity);
    }

    world.observe(Model, {
      values: false,
      fields: ['source'],
      add: expand,
      set(entity) {
        collapse(entity);
        expand(entity);
      },
      remove: collapse,
    });
  };
}
