import { vec3 } from 'gl-matrix';
import { Camera } from '../../components/camera.js';
import { Environment } from '../../components/graphics/environment.js';
import { Model } from '../../components/graphics/model.js';
import { Light } from '../../components/light.js';
import { Transform } from '../../components/transform.js';
import type { ModelSource } from '../../engine/assets/model.js';
import { createTexture, type Texture } from '../../engine/assets/textures/texture.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { DEGREE, euler } from '../../engine/math/rotation.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { sky } from '../graphics/sky/plugin.js';

const FOV = 35;

/** What `showModel` spawned. */
export interface ShownModel {
  /** The model, in its own units and centred on the origin. */
  readonly model: Entity;
  /** It faces the origin and carries the lights. Give it an Orbit to look around. */
  readonly camera: Entity;
  /** How far away the camera is. */
  readonly distance: number;
}

/**
 * Spawns a model with a camera and lights that suit its size. It stays framed from any side, and at any aspect ratio.
 */
export function showModel(world: World, source: ModelSource): ShownModel {
  const { min, max } = source.bounds;
  const centre = [0, 1, 2].map((axis) => Math.fround((min[axis] + max[axis]) / 2)) as Vec3;
  const model = world.spawn(Transform({ position: centre.map((value) => -value) }), Model({ source }));
  const distance = (1.06 * (radiusAround(source, centre) || 1)) / Math.sin((FOV * DEGREE) / 2);
  const rotation = euler(-20, 32, 0);
  const camera = world.spawn(
    Transform({ position: vec3.transformQuat([0, 0, 0], [0, 0, distance], rotation) as Vec3, rotation }),
    Camera({ fov: FOV, fit: 'contain', near: distance / 100, far: distance * 20 }),
  );
  // Metals show only what is around them.
  const physical = source.parts.some(({ material }) => material.shading === 'pbr');
  if (physical) sky()(world);
  if (physical) world.spawn(Transform({ parent: camera }), Environment({ texture: studio(), intensity: 1.3 }));
  else world.spawn(Transform({ parent: camera }), Light({ type: 'ambient', color: '#dce6ff', intensity: 0.2 }));
  world.spawn(
    Transform({ parent: camera, rotation: euler(-36, -22, 0) }),
    Light({ color: '#fff6e8', intensity: physical ? 0.6 : 0.92 }),
  );
  world.spawn(Transform({ parent: camera, rotation: euler(10, 70, 0) }), Light({ color: '#b8ccff', intensity: 0.12 }));
  return { model, camera, distance };
}

/** The distance to the farthest vertex, which for a rounded model is well inside the corner of its box. */
function radiusAround(source: ModelSource, centre: Vec3): number {
  let farthest = 0;
  source.eachVertex((vertex) => {
    farthest = Math.max(farthest, vec3.squaredDistance(vertex, centre));
  });
  return Math.sqrt(farthest);
}

/** A bright ceiling with two soft boxes, over a dim floor. */
function studio(): Texture {
  const data = Array.from({ length: 128 * 64 }, (_, i) => {
    const [u, v] = [(i % 128) / 128, Math.floor(i / 128) / 64];
    const glow = (x: number, y: number): number =>
      Math.max(0, Math.min(1, 6 - 70 * Math.max(Math.abs(u - x), Math.abs(v - y) * 0.7)));
    const light = 175 - 130 * v - (v > 0.5 ? 25 : 0) + 150 * Math.max(glow(0.08, 0.3), glow(0.7, 0.33));
    return [light, light, light * 1.03, 255].map((byte) => Math.min(255, byte));
  });
  return createTexture({ width: 128, height: 64, data: data.flat() });
}
