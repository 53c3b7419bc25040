import type { Material } from '../../components/material.js';
import type { Geometry } from '../../engine/assets/geometry/geometry.js';
import type { Reshaping } from '../../engine/assets/geometry/reshape.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import type { Store } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Device } from '../../engine/gpu/device/device.js';
import type { Content } from '../../engine/gpu/textures/mipmaps.js';
import type { World } from '../../engine/world/world.js';
import type { View } from '../camera/view.js';

type Materials = Store<typeof Material.schema>;

/** The render state and shader flags of an object. */
export interface Style {
  lit: boolean;
  side: Materials['side'][number];
  flat: boolean;
  wireframe: boolean;
  blending: Materials['blending'][number];
  /** Whether it has a source of alpha other than its opacity, its texture and its vertex colours. */
  translucent: boolean;
  selfHiding: boolean;
  depthTest: boolean;
  depthWrite: boolean | null;
  colorMask: string;
  casts: boolean;
  receives: boolean;
  fogged: boolean;
  /** The culling margin: how far outside its geometry's bounds it may draw. */
  reach: number;
  /** Whether its record is a quad's. */
  quad: boolean;
}

/** A texture map other than the base colour. The shader samples it with the macro `sample_NAME(uv)`. */
export interface MapUse {
  readonly name: string;
  readonly texture: Texture;
  readonly content: Content;
  /** Makes it a standalone texture, outside the atlas, so that it is also the sampler `NAME`. */
  readonly alone?: boolean;
  /** Whether it belongs to the mesh, and so stays when a camera overrides the Material. */
  readonly ofMesh?: boolean;
}

/** GLSL that a plugin adds to the object shader. */
export interface ShaderPart {
  /** Parts with the same name are the same. */
  readonly name: string;
  /** The macros that enable its extension points in the shader. */
  readonly defines: readonly string[];
  /** Declarations for both stages, and for each. */
  readonly shared?: string;
  readonly vertex?: string;
  readonly fragment?: string;
  /** As for a map. */
  readonly ofMesh?: boolean;
  /** Whether it has `main` functions, in place of the engine's. */
  readonly whole?: boolean;
  /** Returns its uniforms, before each draw. */
  bind?(device: Device, world: World): Readonly<Record<string, unknown>>;
  /** Replaces the culling test: whether the object may be in view as this part deforms it, with a margin of `reach`. */
  isInView?(entity: Entity, view: View, reach: number): boolean;
  /** Rewrites the whole source of the vertex stage. */
  rewrite?(vertex: string): string;
  /** Per-object data: `write` fills `texels` texels, and the macro named by `at` is the index of the first. */
  readonly extras?: {
    readonly at: string;
    readonly texels: number;
    write(entity: Entity, out: Float32Array, at: number): void;
  };
}

/** An object's geometry, textures, shader parts and style. These are not numeric, so they change only through `set`. */
export interface Appearance {
  readonly geometry: Geometry;
  readonly texture: Texture | null;
  readonly maps: MapUse[];
  readonly parts: ShaderPart[];
  /** They come after any of the engine's own for lines. */
  readonly reshapings: Reshaping[];
  readonly style: Style;
}

/** A geometry that changes the appearance that it is drawn with. */
export interface StyledGeometry {
  /** By name, the shader inputs that it has beyond its attributes. */
  readonly inputs: Readonly<Record<string, unknown>>;
  style(appearance: Appearance): void;
}

/** How a plugin adds to the appearance that an entity's Material gives. */
export interface MaterialHook {
  style(entity: Entity, appearance: Appearance): void;
  /** What `style` depends on beyond the geometry and the Material's observed fields. Equal values must give equal results; NaN equals nothing. */
  dependency(entity: Entity): unknown;
}

/** The style of a mesh with no Material. */
export const DEFAULT_STYLE: Readonly<Style> = {
  lit: true,
  side: 'front',
  flat: false,
  wireframe: false,
  blending: 'normal',
  translucent: false,
  selfHiding: false,
  depthTest: true,
  depthWrite: null,
  colorMask: 'rgba',
  casts: true,
  receives: true,
  fogged: true,
  reach: 0,
  quad: false,
};

/** The appearance of a geometry, from the fields of an entity's Material that need no plugin. */
export function appearanceOf(geometry: Geometry, materials: Materials | null, entity: Entity): Appearance {
  const style = { ...DEFAULT_STYLE };
  if (materials) {
    style.lit = materials.shading[entity] !== 'unlit';
    style.side = materials.side[entity];
    style.flat = materials.flatShading[entity];
    style.wireframe = materials.wireframe[entity];
    style.blending = materials.blending[entity];
    style.selfHiding = materials.selfHiding[entity];
    style.depthTest = materials.depthTest[entity];
    style.depthWrite = materials.depthWrite[entity];
    style.colorMask = materials.colorMask[entity];
    style.casts = materials.castShadow[entity] && style.blending === 'normal' && !style.wireframe;
    style.receives = materials.receiveShadow[entity];
    style.fogged = materials.fog[entity];
  }
  style.casts &&= geometry.mesh.primitive === 'triangles';
  const texture = materials?.texture[entity] ?? null;
  const appearance: Appearance = { geometry, texture, maps: [], parts: [], reshapings: [], style };
  (geometry as Partial<StyledGeometry>).style?.(appearance);
  return appearance;
}
