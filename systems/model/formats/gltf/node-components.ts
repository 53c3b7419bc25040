import type { Node } from '@gltf-transform/core';
import type { Light as GltfLight } from '@gltf-transform/extensions';
import { Camera } from '../../../../components/camera.js';
import { Light } from '../../../../components/light.js';
import type { Initializer } from '../../../../engine/ecs/schema/component.js';
import { DEGREE } from '../../../../engine/math/rotation.js';
import { cssOf } from './materials.js';

/** A node's camera, which starts inactive, and its light. */
export function componentsOf(node: Node): Initializer[] {
  const components: Initializer[] = [];
  const camera = node.getCamera();
  if (camera) {
    const perspective = camera.getType() === 'perspective';
    const near = perspective && !(camera.getZNear() > 0) ? 0.01 : camera.getZNear();
    const far = camera.getZFar() > near ? camera.getZFar() : near + 1000;
    const projection = perspective
      ? { fov: Math.min(179, camera.getYFov() / DEGREE) }
      : ({
          projection: 'orthographic',
          width: 2 * Math.abs(camera.getXMag()),
          height: 2 * Math.abs(camera.getYMag()),
        } as const);
    components.push(Camera({ ...projection, near, far, active: false }));
  }
  const light = node.getExtension<GltfLight>('KHR_lights_punctual');
  if (light) {
    const outer = Math.min(Math.PI / 2, Math.max(1e-3, light.getOuterConeAngle()));
    components.push(
      Light({
        type: light.getType(),
        color: cssOf(light.getColor()),
        // In glTF it takes pi lux to make a white matte face white.
        intensity: Math.max(0, light.getIntensity()) / Math.PI,
        range: Math.max(0, light.getRange() ?? 0),
        angle: Math.min(90, outer / DEGREE),
        softness: Math.min(1, Math.max(0, 1 - light.getInnerConeAngle() / outer)),
      }),
    );
  }
  return components;
}
