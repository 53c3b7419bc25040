import { defineScene, euler, loadModel, type ModelSource, showModel, Transform } from 'windhover';
import { createCaption, onDropped } from './page.js';

export default defineScene({
  title: 'Viewer',
  background: '#323a49',
  async setup(world) {
    const { signal } = world;
    const say = createCaption(signal);
    const view = { yaw: 32, pitch: -20, zoom: 1, turning: true };
    let shown = showModel(world, await loadModel('assets/lighthouse.obj', { signal }));

    function show(model: ModelSource): void {
      // The new model goes in first, so that a failure leaves the old one.
      const next = showModel(world, model);
      world.despawn(shown.model);
      shown = next;
      Object.assign(view, { yaw: 32, pitch: -20, zoom: 1, turning: true });
      say([`${model.triangles.toLocaleString('en')} triangles`, ...model.warnings].join('\n'));
    }

    let latest: File[] = [];
    onDropped(signal, async (files) => {
      latest = files;
      say('Loading…');
      try {
        const model = await loadModel(files, { signal });
        if (files === latest) show(model);
      } catch (error) {
        if (files === latest) say((error as Error).message);
      }
    });

    const canvas = document.querySelector('canvas');
    canvas?.style.setProperty('touch-action', 'none');
    canvas?.addEventListener('pointerdown', ({ pointerId }) => canvas.setPointerCapture(pointerId), { signal });
    canvas?.addEventListener(
      'pointermove',
      function orbit({ buttons, movementX, movementY }) {
        if (buttons === 0) return;
        view.turning = false;
        view.yaw -= movementX * 0.4;
        view.pitch = Math.min(89, Math.max(-89, view.pitch - movementY * 0.4));
      },
      { signal },
    );
    canvas?.addEventListener(
      'wheel',
      function zoom(event) {
        event.preventDefault();
        view.zoom = Math.min(4, Math.max(0.1, view.zoom * 1.001 ** event.deltaY));
      },
      { signal, passive: false },
    );

    world.addSystem('frame', function aim({ time }) {
      const { yaw, pitch, zoom } = view;
      if (view.turning) view.yaw += 12 * time.delta;
      world.set(shown.rig, Transform, { rotation: euler(pitch, yaw, 0), scale: [zoom, zoom, zoom] });
    });
  },
});
