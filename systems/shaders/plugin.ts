import type { AnyShader } from '../../components/asset-fields.js';
import { Material } from '../../components/material.js';
import { Sky } from '../../components/sky.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { Plugin, World } from '../../engine/ecs/world.js';
import type { Geometry } from '../../engine/geometry/geometry.js';
import { plane } from '../../engine/geometry/primitives.js';
import { type Appearance, appearanceOf, type Dressed, type ShaderPart } from '../drawables/appearance.js';
import { OPAQUE } from '../drawables/codes.js';
import { Drawables } from '../drawables/list.js';
import { type Feature, Rendering } from '../render/renderer.js';
import { objectShader } from '../render/shaders.js';
import { type Trial, type Usable, UserShaders } from './compiler.js';
import { ImageShading } from './image-shading.js';
import { ImageReaders } from './images.js';
import { partOf } from './parts.js';

declare module '../../engine/ecs/world.js' {
  interface WorldEvents {
    /** A shader's text did not compile. The last that did goes on drawing. */
    shadererror: { readonly shader: AnyShader; readonly message: string };
  }
}

/** A shader is tried in a plain lit material. */
const TRIAL: Trial = {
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

/** Keeps each Material that has a shader styled with the last version of it that compiled. */
class MaterialShaders implements Feature {
  private readonly world: World;
  /** The entities whose Materials have shaders, and what each is drawn with. */
  private readonly users = new Map<Entity, Usable | undefined>();
  private readonly parts = new WeakMap<Usable, ShaderPart>();
  private readonly observed = new WeakSet<AnyShader>();

  constructor(world: World) {
    this.world = world;
    const { users } = this;
    const { shader } = world.store(Material);
    const note = (entity: Entity): unknown =>
      shader[entity] ? users.set(entity, users.get(entity)) : users.delete(entity);
    world.observe(Material, { add: note, set: note, remove: (entity) => users.delete(entity) });
    world.resource(Drawables).stylists.push((entity, appearance) => this.style(entity, appearance));
  }

  refresh(): void {
    const { world, users } = this;
    const { shader: shaders } = world.store(Material);
    const drawables = world.resource(Drawables);
    // Neighbours mostly have the same shader, and had the same before.
    let last: [AnyShader, Usable | undefined, Usable | undefined] | undefined;
    for (const [entity, previous] of users) {
      const shader = shaders[entity] as AnyShader;
      if (last?.[0] !== shader || last[1] !== previous)
        last = [shader, previous, world.resource(UserShaders).usable(shader, TRIAL, previous)];
      if (last[2] === previous) continue;
      users.set(entity, last[2]);
      drawables.restyle(entity);
      if (this.observed.has(shader)) continue;
      this.observed.add(shader);
      // Its numbers are read in each frame, but its textures are part of a look.
      const textures = Object.entries(shader.Uniforms.schema).flatMap(([key, { array }]) => (array ? [] : key));
      const restyle = (holder: Entity): void => drawables.restyle(holder);
      const set = (holder: Entity, given: Record<string, unknown>): unknown =>
        textures.some((key) => given[key] !== undefined) && restyle(holder);
      if (textures.length > 0) world.observe(shader.Uniforms, { add: restyle, set, remove: restyle });
    }
  }

  private style(entity: Entity, { geometry, maps, parts, style }: Appearance): void {
    const usable = this.users.get(entity);
    if (!usable) return;
    const { shader, code, block } = usable;
    const part = this.parts.get(usable) ?? partOf(usable);
    this.parts.set(usable, part);
    parts.push(part);
    for (const [name, texture] of block.textures(entity)) maps.push({ name, texture, content: 'color', alone: true });
    style.translucent ||= shader.blended;
    style.lit &&= !part.whole;
    if (part.whole || code.mentions('moveVertex')) style.reach += shader.reach ?? Infinity;
    this.checkInputs(usable, geometry);
  }

  /** GL gives an input that has no attribute the value zero, and says nothing. */
  private checkInputs({ shader, code }: Usable, geometry: Geometry): void {
    const { mesh } = geometry;
    const has: Record<string, unknown> = {
      position: true,
      normal: mesh.normals,
      uv: mesh.uvs,
      uv2: geometry.uvs2,
      color: mesh.colors,
      ...mesh.attributes,
      ...(geometry as Partial<Dressed>).inputs,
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
