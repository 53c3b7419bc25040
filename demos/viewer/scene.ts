import {
  Animator,
  animation,
  cameraControls,
  defineScene,
  loadModel,
  type ModelSource,
  Orbit,
  showModel,
} from 'windhover';
import { createCaption, onDropped } from './page.js';

export default defineScene({
  title: 'Viewer',
  background: '#323a49',
  plugins: [cameraControls(), animation()],
  async setup(world) {
    const { signal } = world;
    const say = createCaption(signal);
    let shown: number[] = [];
    let clips: string[] = [];
    let turning = true;

    function show(source: ModelSource): void {
      // The new model goes in first, so that a failure leaves the old one.
      const { model, camera, distance } = showModel(world, source);
      world.add(camera, Orbit({ distance, yaw: 32, minDistance: distance / 20, maxDistance: distance * 8 }));
      clips = [...source.clips.keys()];
      if (clips.length > 0) world.add(model, Animator({ clip: clips[0] }));
      for (const entity of shown) world.despawn(entity);
      shown = [model, camera];
      turning = true;
    }
    show(await loadModel('assets/lighthouse.obj', { signal }));

    let latest: File[] = [];
    onDropped(signal, async (files) => {
      latest = files;
      say('Loading…');
      try {
        const model = await loadModel(files, { signal });
        if (files !== latest) return;
        show(model);
        say(
          [
            `${model.triangles.toLocaleString('en')} triangles${clips.length > 1 ? '. Space plays the next clip.' : ''}`,
            ...model.warnings,
          ].join('\n'),
        );
      } catch (error) {
        if (files === latest) say((error as Error).message);
      }
    });

    const { yaw } = world.store(Orbit);
    world.addSystem('step', function turnUntilTouched({ input, time }) {
      if (clips.length > 1 && input.pressed('Space')) {
        clips = [...clips.slice(1), clips[0]];
        world.set(shown[0], Animator, { clip: clips[0] });
        say(clips[0]);
      }
      if (input.pointer.down) turning = false;
      if (turning) for (const camera of world.query(Orbit)) yaw[camera] += 12 * time.delta;
    });
  },
});
