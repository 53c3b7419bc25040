import { mat3, vec3 } from 'gl-matrix';
import { Environment } from '../../../components/graphics/environment.js';
import { Fog } from '../../../components/graphics/fog.js';
import { Sky } from '../../../components/graphics/sky.js';
import type { ComponentType } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { drawScreen, screenShader } from '../../../engine/gpu/passes/screen-pass.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { screenDirections } from '../../camera/directions.js';
import type { View } from '../../camera/view.js';
import { Watched } from '../../drawables/watched.js';
import type { ViewPart } from '../../render/object-shader/source.js';
import { type Feature, type Output, type Renderer, Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import { ImageShading } from '../shaders/image-shading.js';
import environment from './environment.glsl';
import { Environments } from './environments.js';
import fog from './fog.glsl';
import skyMain from './sky.glsl';
import { type SkySource, SkyTextures } from './sky-source.js';

/** Draws the Sky behind each view, and gives its objects the Environment's light. */
class SkyFeature implements Feature {
  private readonly world: World;
  private readonly renderer: Renderer;
  private readonly skyTextures: () => SkyTextures;
  private readonly environments: () => Environments;

  constructor(world: World, renderer: Renderer) {
    this.world = world;
    this.renderer = renderer;
    this.skyTextures = renderer.perDevice(() => new SkyTextures(renderer.submitter, world.warn));
    this.environments = renderer.perDevice((device) => new Environments(device, world.warn));
  }

  refresh(): void {
    this.skyTextures().sweep();
    this.environments().sweep(this.renderer.submitter.frame);
  }

  part(view: View): ViewPart | undefined {
    const { world } = this;
    const entity = firstVisible(world, view, Environment);
    if (entity === 0) return undefined;
    const { texture, intensity } = world.store(Environment);
    const owner = texture[entity] ? entity : firstVisible(world, view, Sky);
    if (owner === 0) {
      world.warn('An Environment has no texture, and there is no Sky for it to take its light from.');
      return undefined;
    }
    if (!texture[entity] && world.store(Sky).shader[owner])
      world.warn(
        "An Environment cannot see a Sky's shader, and takes its light from that Sky's texture or colours. Give it a texture.",
      );
    const source = texture[entity] ?? this.sourceOf(owner);
    if ('watch' in source) world.resource(Watched).add(source);
    const cube = this.environments().get(
      owner,
      source,
      () => this.skyTextures().read(source),
      this.renderer.submitter.frame,
    );
    const brightness = intensity[entity] * (texture[entity] ? 1 : world.store(Sky).intensity[owner]);
    return {
      name: 'environment',
      defines: ['ENVIRONMENT'],
      fragment: environment,
      uniforms: {
        environment: cube.handle,
        environmentFromWorld: this.inverseRotation(owner),
        environmentMeasures: [cube.lastLevel, brightness],
      },
      suits: ({ lit }) => lit,
    };
  }

  beforeObjects(view: View, output: Output): void {
    const { world } = this;
    const { device } = this.renderer;
    const entity = view.clear ? firstVisible(world, view, Sky) : 0;
    if (entity === 0) return;
    const { shader, intensity } = world.store(Sky);
    const image =
      shader[entity] && world.resource(ImageShading).reader?.(`sky ${entity}`, shader[entity], entity, view, output);
    if (image) {
      drawScreen(
        device,
        screenShader('sky', `${image.code}\nvoid main() { fragment = readPicture(vUv); }`),
        image.uniforms,
        true,
      );
      return;
    }
    const source = this.sourceOf(entity);
    if ('watch' in source) world.resource(Watched).add(source);
    const { code, uniforms, resolution } = this.skyTextures().read(source);
    const toWorld = screenDirections(view);
    const directions = mat3.multiply([], this.inverseRotation(entity), toWorld);
    // A quarter turn is about 2 units across at a depth of 1.
    const detail = Math.max(
      0,
      Math.log2((resolution * Math.hypot(toWorld[3], toWorld[4], toWorld[5])) / output.height),
    );
    drawScreen(device, screenShader('sky', code + skyMain), {
      ...uniforms,
      directions,
      detail,
      intensity: intensity[entity],
    });
  }

  private sourceOf(sky: Entity): SkySource {
    const { texture, top, horizon, bottom } = this.world.store(Sky);
    return texture[sky] ?? [top, horizon, bottom].flatMap((colors) => [...colors.subarray(sky * 3, sky * 3 + 3)]);
  }

  /** The matrix that undoes an entity's rotation: its rows, read as columns. */
  private inverseRotation(entity: Entity): number[] {
    const { matrices } = this.world.resource(Poses);
    return [0, 4, 8].flatMap((row) => [...vec3.normalize([0, 0, 0], matrices.subarray(entity * AFFINE + row))]);
  }
}

function fogPart(world: World, view: View): ViewPart | undefined {
  const entity = firstVisible(world, view, Fog);
  if (entity === 0) return undefined;
  const { type, color, near, far, density } = world.store(Fog);
  const linear = type[entity] === 'linear';
  const fogMeasures = [near[entity], linear ? 1 / Math.max(far[entity] - near[entity], 1e-6) : density[entity]];
  return {
    name: `fog ${type[entity]}`,
    defines: ['FOG', 'PLACED', ...(linear ? ['LINEAR_FOG'] : [])],
    fragment: fog,
    uniforms: { fogColor: color.subarray(entity * 3, entity * 3 + 3), fogMeasures },
    suits: ({ fogged }) => fogged,
  };
}

/** The first entity with a component that is on one of a view's layers; or 0. */
function firstVisible(world: World, view: View, component: ComponentType): Entity {
  const { layers } = world.resource(Poses).hierarchy;
  return world.query(component).find((entity) => (layers[entity] & view.layers) !== 0) ?? 0;
}

/** Draws Sky, Fog and Environment components. */
export function sky(): Plugin {
  return (world) => {
    for (const component of [Sky, Fog, Environment] as ComponentType[]) world.provide(component);
    const renderer = world.resource(Rendering);
    renderer?.add('sky', () => new SkyFeature(world, renderer));
    renderer?.add('fog', () => ({ part: (view) => fogPart(world, view) }));
  };
}
