import { box, Camera, defineScene, euler, Light, loadTexture, Material, Mesh, Transform } from 'windhover';

export default defineScene({
  title: 'Hello',
  background: '#16202c',
  async setup(world) {
    const wood = await loadTexture('assets/wood.png');
    world.spawn(Transform({ position: [0, 1.3, 2.7], rotation: euler(-26, 0, 0) }), Camera({ fov: 40 }));
    world.spawn(Transform({ rotation: euler(-50, -35, 0) }), Light({ type: 'directional', intensity: 1.2 }));
    world.spawn(Light({ type: 'ambient', color: '#9db8ff', intensity: 0.25 }));
    const crate = world.spawn(Transform(), Mesh({ geometry: box() }), Material({ texture: wood }));

    world.addSystem('step', function turn({ time }) {
      world.set(crate, Transform, { rotation: euler(0, 30 * time.elapsed, 0) });
    });
  },
});
