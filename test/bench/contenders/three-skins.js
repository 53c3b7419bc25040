import * as T from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { clone } from 'three/addons/utils/SkeletonUtils.js';
import { CLIP, characterFile, crowd } from './skins.js';
import { createView } from './three-view.js';
import { BETWEEN_STEPS, offer } from './workload.js';

window.setUp = async (n) => {
  const { renderer, scene, camera } = createView();
  const model = await new GLTFLoader().parseAsync(await characterFile().arrayBuffer(), '');
  const clip = T.AnimationClip.findByName(model.animations, CLIP);
  const mixers = crowd(n).map(({ position, time }) => {
    const character = clone(model.scene);
    character.position.fromArray(position);
    scene.add(character);
    const mixer = new T.AnimationMixer(character);
    mixer.clipAction(clip).play();
    // Windhover shows a moment between its last two steps, and this is the same one.
    return mixer.update(time + clip.duration - (1 - BETWEEN_STEPS) / 60);
  });
  return offer(renderer.getContext(), () => {
    for (const mixer of mixers) mixer.update(1 / 60);
    renderer.render(scene, camera);
  });
};
