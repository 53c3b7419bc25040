import { vec3 } from 'gl-matrix';
import { Camera } from '../../components/camera.js';
import { Light } from '../../components/light.js';
import { Model } from '../../components/model.js';
import { Transform } from '../../components/transform.js';
import type { ModelSource } from '../../engine/assets/model.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { DEGREE, euler } from '../../engine/math/rotation.js';
import type { Vec3 } from '../../engine/math/vectors.js';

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

/** Places a model with a camera and lights that suit its size. It stays framed from any side, and at any canvas shape. */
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
  world.spawn(Transform({ parent: camera }), Light({ type: 'ambient', color: '#dce6ff', intensity: 0.2 }));
  world.spawn(
    Transform({ parent: camera, rotation: euler(-36, -22, 0) }),
    Light({ color: '#fff6e8', intensity: 0.92 }),
  );
  world.spawn(Transform({ parent: camera, rotation: euler(10, 70, 0) }), Light({ color: '#b8ccff', intensity: 0.12 }));
  return { model, camera, distance };
}

/** The distance to the farthest vertex, which for a rounded model is well inside the corner of its box. */
function radiusAround({ parts }: ModelSource, centre: Vec3): number {
  const vertex: Vec3 = [0, 0, 0];
  let farthest = 0;
  for (const { position, geometry } of parts) {
    const { positions } = geometry;
    for (let i = 0; i < positions.length; i += 3) {
      vec3.set(vertex, positions[i], positions[i + 1], positions[i + 2]);
      farthest = Math.max(farthest, vec3.squaredDistance(vec3.add(vertex, vertex, position), centre));
    }
  }
  return Math.sqrt(farthest);
}
