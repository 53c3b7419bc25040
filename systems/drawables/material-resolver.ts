import { Sprite } from '../../components/graphics/sprite.js';
import { Material } from '../../components/material.js';
import { Mesh } from '../../components/mesh.js';
import type { Geometry } from '../../engine/assets/geometry/geometry.js';
import { plane } from '../../engine/assets/geometry/primitives.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import type { Store } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import { type Appearance, appearanceOf, DEFAULT_STYLE, type MaterialHook } from './appearance.js';
import type { MaterialKey, MaterialKeys } from './material-keys.js';

type MaterialField = keyof typeof Material.schema;

/** Works out the material keys of meshes and sprites from their components. An appearance is built only when it is new. */
export class MaterialResolver {
  readonly hooks: MaterialHook[] = [];
  /** The fields of a Material that are not numbers, and so decide its key. */
  readonly fields = (Object.keys(Material.schema) as MaterialField[]).filter((key) => !Material.schema[key].array);
  private readonly world: World;
  private readonly keys: MaterialKeys;
  private readonly geometries: readonly (Geometry | null)[];
  private readonly materials: Store<typeof Material.schema>;
  private readonly sprites: Store<typeof Sprite.schema>;
  private readonly columns: readonly ArrayLike<unknown>[];
  private readonly quad = plane();
  private readonly meshInputs: unknown[] = [];
  private readonly spriteInputs: unknown[] = [];

  constructor(world: World, keys: MaterialKeys) {
    this.world = world;
    this.keys = keys;
    this.geometries = world.store(Mesh).geometry;
    this.materials = world.store(Material);
    this.sprites = world.store(Sprite);
    this.columns = this.fields.map((key) => this.materials[key]);
  }

  /** Acquires the key of an entity's mesh, if it has one. */
  acquireMesh(entity: Entity): MaterialKey | undefined {
    const { world, keys, columns, hooks, meshInputs } = this;
    const geometry = world.has(entity, Mesh) ? this.geometries[entity] : null;
    if (!geometry) return undefined;
    const hasMaterial = world.has(entity, Material);
    const inputs = hasMaterial ? meshInputs : NO_INPUTS;
    if (hasMaterial) {
      for (let i = 0; i < columns.length; i++) meshInputs[i] = columns[i][entity];
      for (let i = 0; i < hooks.length; i++) meshInputs[columns.length + i] = hooks[i].dependency(entity);
    }
    const texture = hasMaterial ? this.materials.texture[entity] : null;
    return keys.find(geometry, texture, inputs) ?? keys.acquire(this.meshAppearance(geometry, entity), inputs);
  }

  /** Acquires the key of an entity's sprite, if it has one. */
  acquireSprite(entity: Entity): MaterialKey | undefined {
    const { keys, spriteInputs: inputs } = this;
    if (!this.world.has(entity, Sprite)) return undefined;
    const texture = this.sprites.texture[entity];
    const blending = this.sprites.blending[entity];
    inputs[0] = blending;
    return keys.find(this.quad, texture, inputs) ?? keys.acquire(this.quadAppearance(texture, blending), inputs);
  }

  /** The appearance of a sprite with this texture. */
  quadAppearance(texture: Texture | null, blending = DEFAULT_STYLE.blending): Appearance {
    const style = { ...DEFAULT_STYLE, ...QUAD_STYLE, blending };
    return { geometry: this.quad, texture, maps: [], parts: [], reshapings: [], style };
  }

  /** The appearance of a geometry with an entity's Material. */
  meshAppearance(geometry: Geometry, entity: Entity): Appearance {
    const hasMaterial = this.world.has(entity, Material);
    const appearance = appearanceOf(geometry, hasMaterial ? this.materials : null, entity);
    if (hasMaterial) for (const hook of this.hooks) hook.style(entity, appearance);
    return appearance;
  }
}

const NO_INPUTS: readonly unknown[] = [];
const QUAD_STYLE = { lit: false, side: 'both', translucent: true, casts: false, quad: true } as const;
