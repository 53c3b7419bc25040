import type { AnyShader } from '../../../components/asset-fields.js';
import { Sky } from '../../../components/graphics/sky.js';
import { Material } from '../../../components/material.js';
import type { Geometry } from '../../../engine/assets/geometry/geometry.js';
import { plane } from '../../../engine/assets/geometry/primitives.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import {
  type Appearance,
  appearanceOf,
  type MaterialHook,
  type ShaderPart,
  type StyledGeometry,
} from '../../drawables/appearance.js';
import { OPAQUE } from '../../drawables/layout.js';
import { Drawables } from '../../drawables/list.js';
import { objectShader } from '../../render/object-shader/source.js';
import { type Feature, Rendering } from '../../render/renderer.js';
import { type CompiledShader, type ShaderUsage, UserShaders } from './compiler.js';
import { ImageShading } from './image-shading.js';
import { ImageReaders } from './images.js';
import { partOf } from './parts.js';

declare module '../../../engine/world/world.js' {
  interface WorldEvents {
    /** A shader's text did not compile. The last that did goes on drawing. */
    shadererror: { readonly shader: AnyShader; readonly message: string };
  }
}

/** A shader is test-compiled in a plain lit material. */
const MATERIAL_USAGE: ShaderUsage = {
  user: 'A Material takes a shader with hooks, or a whole program. One with mainImage is for a Sky or an effect.',
  kinds: ['hooks', 'program'],
  source(candidate) {
    const batch = { ...appearanceOf(plane(), null, 0), parts: [partOf(candidate)], atlased: 0 };
    return objectShader(batch, OPAQUE, {
      depthOnly: false,
      lights: ['DIRECTIONAL_LIGHTS 0', 'LOCAL_LIGHTS 0'],
      parts: [],
    });
  },
};

/**
 * An entity's shader, and the version that it is drawn with. That may be an earlier shader's, while this one has never
 * compiled.
 */
interface User {
  readonly shader: AnyShader;
  compiled: CompiledShader | undefined;
}

/** The material hook for custom shaders. Each Material draws with the last version of its shader that compiled. */
class MaterialShaders implements Feature, MaterialHook {
  private readonly world: World;
  private readonly users = new Map<Entity, User>();
  /** By shader: the entities that are drawn with its last good version. A frame looks only at whether that is still the last. */
  private readonly upToDate = new Map<AnyShader, { compiled: CompiledShader; readonly entities: Set<Entity> }>();
  private readonly pending = new Set<Entity>();
  private readonly parts = new WeakMap<CompiledShader, ShaderPart>();
  private readonly observed = new WeakSet<AnyShader>();

  constructor(world: World) {
    this.world = world;
    const { shader } = world.store(Material);
    const track = (entity: Entity): void => this.assign(entity, shader[entity]);
    world.observe(Material, {
      values: false,
      fields: ['shader'],
      add: track,
      set: track,
      remove: (entity) => this.assign(entity, null),
    });
    world.resource(Drawables).resolver.hooks.push(this);
  }

  refresh(): void {
    const { world, users, upToDate, pending } = this;
    const drawables = world.resource(Drawables);
    const compiler = world.resource(UserShaders);
    for (const [shader, { compiled, entities }] of upToDate) {
      if (compiler.compile(shader, MATERIAL_USAGE, compiled) === compiled) continue;
      for (const entity of entities) pending.add(entity);
      upToDate.delete(shader);
    }
    for (const entity of pending) {
      const user = users.get(entity) as User;
      const { shader, compiled: previous } = user;
      const compiled = upToDate.get(shader)?.compiled ?? compiler.compile(shader, MATERIAL_USAGE, previous);
      user.compiled = compiled;
      if (compiled?.shader === shader) {
        const group = upToDate.get(shader) ?? { compiled, entities: new Set() };
        upToDate.set(shader, group);
        group.entities.add(entity);
        pending.delete(entity);
      }
      if (compiled === previous) continue;
      drawables.restyle(entity);
      if (this.observed.has(shader)) continue;
      this.observed.add(shader);
      // Its numbers are read in each frame, but its textures are part of a material key.
      const fields = Object.entries(shader.Uniforms.schema).flatMap(([key, { array }]) => (array ? [] : key));
      const restyle = (owner: Entity): void => drawables.restyle(owner);
      if (fields.length > 0)
        world.observe(shader.Uniforms, { values: false, fields, add: restyle, set: restyle, remove: restyle });
    }
  }

  dependency(entity: Entity): unknown {
    const compiled = this.users.get(entity)?.compiled;
    return compiled?.block.hasTextures ? Number.NaN : compiled;
  }

  style(entity: Entity, { geometry, maps, parts, style }: Appearance): void {
    const compiled = this.users.get(entity)?.compiled;
    if (!compiled) return;
    const { shader, code, block } = compiled;
    const part = this.parts.get(compiled) ?? partOf(compiled);
    this.parts.set(compiled, part);
    parts.push(part);
    for (const [name, texture] of block.textures(entity)) maps.push({ name, texture, content: 'color', alone: true });
    style.translucent ||= shader.blended;
    style.lit &&= !part.whole;
    if (part.whole || code.mentions('moveVertex')) style.reach += shader.reach ?? Infinity;
    this.checkInputs(compiled, geometry);
  }

  private assign(entity: Entity, shader: AnyShader | null): void {
    const { users, upToDate, pending } = this;
    const user = users.get(entity);
    if ((user?.shader ?? null) === shader) return;
    const group = user && upToDate.get(user.shader);
    if (group?.entities.delete(entity) && group.entities.size === 0) upToDate.delete(group.compiled.shader);
    if (shader) {
      users.set(entity, { shader, compiled: user?.compiled });
      pending.add(entity);
    } else {
      users.delete(entity);
      pending.delete(entity);
    }
  }

  /** GL gives an input that has no attribute the value zero, and says nothing. */
  private checkInputs({ shader, code }: CompiledShader, geometry: Geometry): void {
    const { mesh } = geometry;
    const has: Record<string, unknown> = {
      position: true,
      normal: mesh.normals,
      uv: mesh.uvs,
      uv2: geometry.uvs2,
      color: mesh.colors,
      ...mesh.attributes,
      ...(geometry as Partial<StyledGeometry>).inputs,
    };
    for (const [, name] of code.vertex.matchAll(/^\s*in\s+(?:\w+\s+)+(\w+)\s*;/gm))
      if (!has[name])
        this.world.warn(
          `The shader ${shader.name} reads the attribute "${name}", which its mesh's geometry does not have.`,
        );
  }
}

/** Lets a Material or a Sky have a shader from `defineShader`. */
export function shaders(): Plugin {
  return (world) => {
    world.provide(Material, 'shaders');
    world.provide(Sky, 'shaders');
    world.resource(Rendering)?.add('shaders', () => new MaterialShaders(world));
    world.resource(ImageShading).reader = world.resource(ImageReaders).alone;
  };
}
