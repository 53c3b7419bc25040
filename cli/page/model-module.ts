import {
  Animator,
  animation,
  cameraControls,
  defineScene,
  loadModel,
  Orbit,
  type Settings,
  showModel,
} from '../../index.js';
import type { SceneModule } from './scene-module.js';

/** Stands in for a scene module when the command is given a model file. */
export async function modelModule(url: string, name: string): Promise<SceneModule> {
  const model = await loadModel(url);
  const clips = [...model.clips.keys()];
  return {
    windhoverModel: model,
    default: defineScene<unknown, Settings>({
      title: name,
      background: '#454c59',
      capacity: model.entities + 16,
      plugins: [cameraControls(), animation()],
      settings: clips.length > 0 ? { clip: { type: 'choice', options: clips, default: clips[0] } } : {},
      setup(world) {
        const { model: shown, camera, distance } = showModel(world, model);
        if (clips.length > 0) world.add(shown, Animator({ clip: String(world.settings.clip) }));
        world.add(camera, Orbit({ distance, yaw: 32, minDistance: distance / 20, maxDistance: distance * 8 }));
      },
    }),
  };
}
