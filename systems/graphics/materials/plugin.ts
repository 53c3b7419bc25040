import { Camera } from '../../../components/camera.js';
import { MAPS, Material } from '../../../components/material.js';
import { Static } from '../../../components/tags/static.js';
import { Not } from '../../../engine/ecs/query.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { DEGREE } from '../../../engine/math/rotation.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import type { Appearance, MaterialHook, ShaderPart } from '../../drawables/appearance.js';
import { Drawables } from '../../drawables/list.js';
import { primitiveOf } from '../../render/object-shader/source.js';
import { type Feature, Rendering } from '../../render/renderer.js';
import fragment from './material.fragment.glsl';
import shared from './material.glsl';
import vertex from './material.vertex.glsl';
import { overrides } from './override.js';
import { CAPSULES } from './wide-lines.js';

/** The macros of each kind of shading. */
const SHADINGS = {
  lit: [],
  unlit: [],
  phong: ['PHONG', 'OWN_RESPONSE', 'PLACED'],
  toon: ['TOON', 'OWN_RESPONSE'],
  pbr: ['PBR', 'OWN_RESPONSE', 'REFLECTS', 'PLACED'],
  normals: ['NORMALS', 'SHOW (surface.normal * 0.5 + 0.5)'],
  depth: ['PLACED', 'SHOW vec3((dot(fromEye, viewAxis.xyz) + viewRange.y) / (viewRange.y - viewRange.x))'],
};

const NOT_STATIC = /* @__PURE__ */ Not(Static);

// The features that numbers switch on.
const EMISSIVE = 1;
const UV_TRANSFORM = 2;
const WIDE_LINES = 4;

/** The material hook for the Material features that the core does not draw. */
class RichMaterials implements Feature, MaterialHook {
  /**
   * The features in use. Raw writes and tweens can change numeric fields, so they are scanned in each frame. Once one
   * material uses a feature, all get it, so that no batch is split.
   */
  private features = 0;
  /** The features that Static materials have used. Those are checked only when they are set. */
  private staticFeatures = 0;
  private readonly store: Store<typeof Material.schema>;
  private readonly parts = new Map<string, ShaderPart>();
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
    this.store = world.store(Material);
    world.resource(Drawables).resolver.hooks.push(this);
    const trackStatic = (entity: Entity): void => {
      if (world.has(entity, Static) && world.has(entity, Material)) this.staticFeatures |= this.featuresOf(entity);
    };
    world.observe(Material, { values: false, add: trackStatic, set: trackStatic });
    world.observe(Static, { values: false, add: trackStatic });
    for (const entity of world.query(Material, Static)) trackStatic(entity);
  }

  refresh(): void {
    const { world } = this;
    const entities = world.query(Material, NOT_STATIC);
    let { staticFeatures } = this;
    for (let i = 0; i < entities.length; i++) staticFeatures |= this.featuresOf(entities[i]);
    if ((staticFeatures & ~this.features) === 0) return;
    this.features |= staticFeatures;
    for (const entity of world.query(Material)) world.resource(Drawables).restyle(entity);
  }

  dependency(): number {
    return this.features;
  }

  style(entity: Entity, appearance: Appearance): void {
    const { world, features } = this;
    const { geometry, maps, style } = appearance;
    const materials = world.store(Material);
    const shading = materials.shading[entity];
    const second = materials.secondUvFor[entity] ?? [];
    const defines: string[] = [...SHADINGS[shading]];
    if (shading === 'normals' || shading === 'depth') style.lit = style.fogged = false;
    if (second.length > 0 && !geometry.uvs2)
      world.warn("A Material has secondUvFor, but its mesh's geometry has no uvs2.");
    if (second.length > 0) defines.push('SECOND_UV', `TEXTURE_UV ${second.includes('texture') ? 'whUv2' : 'whUv'}`);
    for (const name of MAPS) {
      const texture = materials[name][entity];
      if (!texture) continue;
      maps.push({ name, texture, content: name === 'emissiveMap' || name === 'specularMap' ? 'color' : 'data' });
      defines.push(`${name}_UV ${second.includes(name) ? 'whUv2' : 'whUv'}`);
    }
    if (materials.normalMap[entity]) defines.push('PLACED');
    if (materials.alphaMap[entity]) style.translucent = true;
    const isSmooth = !style.flat && !materials.normalMap[entity];
    if (materials.perVertex[entity] && isSmooth && (shading === 'lit' || shading === 'phong'))
      defines.push('PER_VERTEX');
    if (features & WIDE_LINES && primitiveOf(appearance) === 'lines') {
      defines.push('WIDE_LINES');
      appearance.reshapings.push(CAPSULES);
      style.reach = Infinity;
    }
    if (features & UV_TRANSFORM) defines.push('UV_TRANSFORM');
    if (defines.length > 0 || features & EMISSIVE) appearance.parts.push(this.partWith(defines));
  }

  private featuresOf(e: Entity): number {
    const { emissive, uvScale, uvOffset, uvRotation, lineWidth } = this.store;
    const emits = emissive[e * 3] + emissive[e * 3 + 1] + emissive[e * 3 + 2] > 0;
    const scales = uvScale[e * 2] !== 1 || uvScale[e * 2 + 1] !== 1;
    const transforms = scales || uvRotation[e] !== 0 || uvOffset[e * 2] !== 0 || uvOffset[e * 2 + 1] !== 0;
    return (emits ? EMISSIVE : 0) | (transforms ? UV_TRANSFORM : 0) | (lineWidth[e] > 0 ? WIDE_LINES : 0);
  }

  private partWith(defines: readonly string[]): ShaderPart {
    const name = `material ${defines}`;
    const part = this.parts.get(name) ?? {
      name,
      defines: ['MATERIAL', ...defines],
      shared,
      vertex,
      fragment,
      extras: this.extras(defines),
    };
    this.parts.set(name, part);
    return part;
  }

  private extras(defines: readonly string[]): NonNullable<ShaderPart['extras']> {
    const m = this.world.store(Material);
    const shininess = defines.includes('TOON') ? m.bands : m.shininess;
    const transformed = defines.includes('UV_TRANSFORM');
    return {
      at: 'MATERIAL_AT',
      texels: transformed ? 5 : 3,
      write(e, out, at) {
        for (let i = 0; i < 3; i++) {
          out[at + i] = m.emissive[e * 3 + i] * m.emissiveIntensity[e];
          out[at + 8 + i] = m.specular[e * 3 + i];
        }
        out[at + 3] = m.normalScale[e];
        out[at + 4] = m.roughness[e];
        out[at + 5] = m.metalness[e];
        out[at + 6] = m.occlusionStrength[e];
        out[at + 7] = shininess[e];
        out[at + 11] = m.lineWidth[e];
        if (!transformed) return;
        // The matrix of KHR_texture_transform, column by column.
        const sin = Math.sin(m.uvRotation[e] * DEGREE);
        const cos = Math.cos(m.uvRotation[e] * DEGREE);
        out[at + 12] = cos * m.uvScale[e * 2];
        out[at + 13] = -sin * m.uvScale[e * 2];
        out[at + 14] = sin * m.uvScale[e * 2 + 1];
        out[at + 15] = cos * m.uvScale[e * 2 + 1];
        out[at + 16] = m.uvOffset[e * 2];
        out[at + 17] = m.uvOffset[e * 2 + 1];
      },
    };
  }
}

/**
 * Adds Blinn-Phong, toon and PBR shading, maps, emission, UV transforms and wide lines to Material, and `override` to
 * Camera.
 */
export function materials(): Plugin {
  return (world) => {
    world.provide(Material, 'materials');
    world.provide(Camera, 'materials');
    world.resource(Rendering)?.add('materials', () => new RichMaterials(world));
    world.resource(Rendering)?.add('overrides', () => overrides(world));
  };
}
