import { mat4, vec3 } from 'gl-matrix';
import { Light } from '../../../components/light.js';
import { checkKeys, checkNumber } from '../../../engine/base/checks.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { View } from '../../camera/view.js';
import { Drawables } from '../../drawables/list.js';
import type { ViewPart } from '../../render/object-shader/source.js';
import { type Renderer, Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import {
  aimAlongCone,
  aimAtSlice,
  type Cascade,
  NARROW_SLOPE,
  orthographicCascades,
  perspectiveCascades,
} from './cascades.js';
import { ShadowMapPool } from './maps.js';
import { receiverDepths } from './receivers.js';
import fragment from './shadows.glsl';

/** How shadows are made. */
export interface ShadowOptions {
  /** The side of each map in texels; 1024 by default. A shadow's edge is about five texels wide, so smaller is softer. */
  readonly size?: number;
  /** How many maps share a directional light's `shadowDistance`, from 1 to 4; 3 by default. */
  readonly cascades?: number;
}

const MAX_SUNS = 2;
const MAX_SPOTS = 4;

/** From clip space to a map's coordinates and depth. */
const CLIP_TO_TEXTURE = [0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0.5, 0.5, 0.5, 1];

/** Draws each view's shadow maps, and tells its shaders how to read them. */
class Shadows {
  private readonly world: World;
  private readonly renderer: Renderer;
  private readonly cascades: number;
  private readonly pool: () => ShadowMapPool;
  private readonly light = new View();

  constructor(world: World, renderer: Renderer, size: number, cascades: number) {
    this.world = world;
    this.renderer = renderer;
    this.cascades = cascades;
    this.pool = renderer.perDevice((device) => new ShadowMapPool(device, size, world.warn));
  }

  refresh(): void {
    this.pool().beginFrame(this.renderer.submitter.frame);
  }

  part(view: View, ahead: boolean): ViewPart | undefined {
    const { directional, local } = this.renderer.lights;
    const suns = this.shadowLights(directional, 'directional', MAX_SUNS);
    const spots = this.shadowLights(local, 'spot', MAX_SPOTS);
    const cascades = this.cascades + Number(view.slope === 0);
    const count = suns.length * cascades + spots.length;
    if (count === 0) return undefined;
    const numbers = {
      SUN_SHADOWS: suns.length,
      SPOT_SHADOWS: spots.length,
      CASCADES: cascades,
      SHADOW_MAPS: count,
    };
    return {
      name: `shadows ${suns.length} ${spots.length} ${cascades}`,
      defines: ['SHADOWS', 'PLACED', ...Object.entries(numbers).map((pair) => pair.join(' '))],
      fragment,
      uniforms: ahead ? {} : this.drawMaps(view, suns, spots, count),
      suits: ({ lit, receives }) => lit && receives,
    };
  }

  afterObjects(view: View): void {
    this.pool().release(view);
  }

  /** The shader takes the first lights of each list to be those with shadows. */
  private shadowLights(lights: readonly Entity[], kind: string, max: number): Entity[] {
    const { shadow, type } = this.world.store(Light);
    const end = lights.findIndex((entity) => !shadow[entity] || type[entity] !== kind);
    const count = end < 0 ? lights.length : end;
    if (count > max) this.world.warn(`Only ${max} ${kind} lights can cast shadows at once. The rest shine without.`);
    return lights.slice(0, Math.min(count, max));
  }

  private drawMaps(view: View, suns: readonly Entity[], spots: readonly Entity[], count: number): ViewPart['uniforms'] {
    const { world, light, renderer } = this;
    const { shadowDistance, angle, range } = world.store(Light);
    const { matrices } = world.resource(Poses);
    const column = (entity: Entity, index: number): Vec3 =>
      [0, 4, 8].map((row) => matrices[entity * AFFINE + row + index]) as Vec3;
    const lightDirection = (entity: Entity): Vec3 =>
      vec3.normalize([0, 0, 0], vec3.negate([0, 0, 0], column(entity, 2))) as Vec3;
    const maps = this.pool().acquire(view);
    const shadowFromEye: number[] = [];
    const shadowMeasures: number[] = [];
    const draw = (cascade?: Cascade): void => {
      maps.begin(shadowMeasures.length / 3);
      if (light.valid && !cascade?.unused) renderer.drawCasters(light);
      const matrix = mat4.multiply([], CLIP_TO_TEXTURE, light.clipFromWorld);
      shadowFromEye.push(...mat4.translate(matrix, matrix, vec3.subtract([0, 0, 0], view.eye, light.eye)));
      shadowMeasures.push((2 * (light.half + light.slope)) / maps.size, cascade?.to ?? 0, cascade?.fade ?? 0);
    };
    maps.reserve(count, renderer.submitter.frame);
    light.layers = view.layers;
    const fitted = suns.length > 0 && view.slope < NARROW_SLOPE;
    const depthRange = fitted ? receiverDepths(view, renderer.cull(view), world.resource(Drawables)) : undefined;
    for (const sun of suns) {
      const distance = shadowDistance[sun];
      const cascades =
        view.slope > 0
          ? perspectiveCascades(view, distance, this.cascades, depthRange?.[0])
          : orthographicCascades(distance, this.cascades, depthRange ?? [0, 0]);
      for (const cascade of cascades) {
        aimAtSlice(light, lightDirection(sun), view, cascade.from, cascade.to, maps.size);
        draw(cascade);
      }
    }
    for (const spot of spots) {
      aimAlongCone(light, column(spot, 3), lightDirection(spot), angle[spot], range[spot], maps.size);
      draw();
    }
    return { shadowMaps: maps.texture, shadowSize: maps.size, shadowFromEye, shadowMeasures };
  }
}

/** Lets directional and spot lights with `shadow: true` cast soft shadows. */
export function shadows(options: ShadowOptions = {}): Plugin {
  checkKeys('shadows', options, ['size', 'cascades']);
  const size = checkNumber("The shadows' size", options.size ?? 1024, { min: 64, integer: true });
  const cascades = checkNumber("The shadows' cascades", options.cascades ?? 3, { min: 1, max: 4, integer: true });
  return (world) => {
    world.provide(Light, 'shadows');
    world.resource(Rendering)?.add('shadows', (renderer) => new Shadows(world, renderer, size, cascades));
  };
}
