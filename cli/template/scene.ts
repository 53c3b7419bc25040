import {
  Camera,
  cylinder,
  defineComponent,
  defineScene,
  euler,
  Light,
  Material,
  Mesh,
  sphere,
  Transform,
  torus,
} from 'windhover';

export const Hopper = defineComponent('Hopper', { speed: 0, hops: 0 });

const GRAVITY = 14;
const RADIUS = 0.5;

export default defineScene({
  title: 'Hop',
  background: '#141c2b',
  settings: { color: { type: 'color', label: 'Ball', default: '#ff8a5c' } },
  setup(world) {
    world.spawn(Transform({ position: [0, 2.7, 6], rotation: euler(-18, 0, 0) }), Camera({ fov: 42 }));
    world.spawn(Transform({ rotation: euler(-50, -35, 0) }), Light({ type: 'directional' }));
    world.spawn(Light({ type: 'ambient', color: '#8fa8ff', intensity: 0.3 }));
    world.spawn(
      Transform({ position: [0, -0.1, 0], scale: [4, 0.2, 4] }),
      Mesh({ geometry: cylinder({ segments: 96 }) }),
      Material({ color: '#2f4568' }),
    );
    world.spawn(
      Transform({ position: [0, 1.8, 0], rotation: euler(80, 0, 0) }),
      Mesh({ geometry: torus({ radius: 0.8, tube: 0.05, segments: 96 }) }),
      Material({ color: '#ffe08a' }),
    );
    const ball = world.spawn(
      Transform({ position: [0, RADIUS, 0] }),
      Mesh({ geometry: sphere() }),
      Material({ color: world.settings.color }),
      Hopper(),
    );
    world.on('settings', () => world.set(ball, Material, { color: world.settings.color }));

    world.input.bind({ hop: ['Space', 'Pointer'] });
    world.addSystem('step', function hop({ input, time }) {
      const [, height] = world.get(ball, Transform).position;
      const { speed, hops } = world.get(ball, Hopper);
      if (height > RADIUS) world.set(ball, Hopper, { speed: speed - GRAVITY * time.delta });
      else world.set(ball, Hopper, input.pressed('hop') ? { speed: 6, hops: hops + 1 } : { speed: 0 });
      const next = Math.max(RADIUS, height + world.get(ball, Hopper).speed * time.delta);
      world.set(ball, Transform, { position: [0, next, 0] });
    });
  },
});
