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
  /** The model, in its own units and centred on the origin. Despawning it takes the rest along. */
  readonly model: Entity;
  /** Stands at the model's centre and carries the camera and lights: turn it to orbit, and scale it to zoom. */
  readonly rig: Entity;
}

/** Places a model with a camera and lights that suit its size. It stays framed from any side, and at any canvas shape. */
export function showModel(world: World, source: ModelSource): ShownModel {
  const { min, max } = source.bounds;
  const centre = [0, 1, 2].map((axis) => Math.fround((min[axis] + max[axis]) / 2)) as Vec3;
  const model = world.spawn(Transform({ position: centre.map((value) => -value) }), Model({ source }));
  const radius = radiusAround(source, centre) || 1;
  const rig = world.spawn(Transform({ parent: model, position: centre, rotation: euler(-20, 32, 0) }));
  world.spawn(Transform({ parent: rig }), Light({ type: 'ambient', color: '#dce6ff', intensity: 0.2 }));
  world.spawn(Transform({ parent: rig, rotation: euler(-36, -22, 0) }), Light({ color: '#fff6e8', intensity: 0.92 }));
  world.spawn(Transform({ parent: rig, rotation: euler(10, 70, 0) }), Light({ color: '#b8ccff', intensity: 0.12 }));
  const camera = world.ref(world.spawn(Transform({ parent: rig }), Camera({ fov: FOV })));

  const stop = world.on('resize', fit);
  function fit(): void {
    if (!camera.alive) {
      stop();
      return;
    }
    const narrowness = Math.min(1, world.viewport.width / world.viewport.height) || 1;
    const distance = (1.06 * radius) / Math.sin(Math.atan(Math.tan((FOV * DEGREE) / 2) * narrowness));
    world.set(camera.entity, Transform, { position: [0, 0, distance] });
    world.set(camera.entity, Camera, { near: distance / 50, far: distance * 20 });
  }
  fit();
  return { model, rig };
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
