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

/** The switches that decide how a thing is drawn. */
export interface Style {
  lit: boolean;
  side: Materials['side'][number];
  flat: boolean;
  wireframe: boolean;
  blending: Materials['blending'][number];
  /** Whether it has alpha from elsewhere than its opacity, its texture and its vertices. */
  translucent: boolean;
  selfHiding: boolean;
  depthTest: boolean;
  depthWrite: boolean | null;
  colorMask: string;
  casts: boolean;
  receives: boolean;
  fogged: boolean;
  /** How far outside its geometry's box it may show. */
  reach: number;
  /** Whether its record is a quad's. */
  quad: boolean;
}

/** A texture beyond the one that gives a thing its colour. The shader reads it with the macro `sample_NAME(uv)`. */
export interface MapUse {
  readonly name: string;
  readonly texture: Texture;
  readonly content: Content;
  /** Keeps it out of the atlas, so that it is also the sampler `NAME`. */
  readonly alone?: boolean;
  /** Whether it belongs to the mesh, and so stays when a camera overrides the Material. */
  readonly ofMesh?: boolean;
}

/** GLSL that a plugin adds to the object shader. */
export interface ShaderPart {
  /** Parts with the same name are the same. */
  readonly name: string;
  /** The macros that switch on its places in the shader. */
  readonly defines: readonly string[];
  /** Declarations for both stages, and for each. */
  readonly shared?: string;
  readonly vertex?: string;
  readonly fragment?: string;
  /** As for a map. */
  readonly ofMesh?: boolean;
  /** Whether it has `main` functions, in place of the engine's. */
  readonly whole?: boolean;
  /** Gives uniforms of its own, before each draw. */
  bind?(device: Device, world: World): Readonly<Record<string, unknown>>;
  /** Culls an object in place of its geometry's box: whether it may be in view as this part moves it, and up to `reach` further. */
  isInView?(entity: Entity, view: View, reach: number): boolean;
  /** Changes the whole text of the vertex stage. */
  rewrite?(vertex: string): string;
  /** Values of its own for each object: so many texels, from the one that the macro `at` names, which `write` fills. */
  readonly extras?: {
    readonly at: string;
    readonly texels: number;
    write(entity: Entity, out: Float32Array, at: number): void;
  };
}

/** The fields of a drawn thing that are not numbers, and so change only through `set`. */
export interface Appearance {
  readonly geometry: Geometry;
  readonly texture: Texture | null;
  readonly maps: MapUse[];
  readonly parts: ShaderPart[];
  /** They come after any of the engine's own for lines. */
  readonly reshapings: Reshaping[];
  readonly style: Style;
}

/** A geometry that has a say in how it is drawn. */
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

/** How a geometry looks with the fields of an entity's Material that need no plugin. */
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
