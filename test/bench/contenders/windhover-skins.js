import { Animator, animation, loadModel, Model, Transform } from 'windhover';
import { offerScene, spawnView } from './scene.js';
import { CLIP, characterFile, crowd } from './skins.js';

window.setUp = (n) =>
  offerScene({
    plugins: [animation()],
    async setup(world) {
      spawnView(world);
      const source = await loadModel(characterFile());
      for (const { position, time } of crowd(n))
        world.spawn(Transform({ position }), Model({ source }), Animator({ clip: CLIP, time }));
    },
  });
