import { cameraControls, defineScene, loadModel, Orbit, showModel } from '../../index.js';
import type { SceneModule } from './scene-module.js';

/** Stands in for a scene module when the command is given a model file. */
export async function modelModule(name: string): Promise<SceneModule> {
  const model = await loadModel(encodeURIComponent(name));
  return {
    windhoverModel: model,
    default: defineScene({
      title: name,
      background: '#454c59',
      capacity: model.parts.length + 16,
      plugins: [cameraControls()],
      setup(world) {
        const { camera, distance } = showModel(world, model);
        world.add(camera, Orbit({ distance, yaw: 32, minDistance: distance / 20, maxDistance: distance * 8 }));
      },
    }),
  };
}
