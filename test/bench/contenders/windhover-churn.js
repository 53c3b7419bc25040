import { box, createTexture, defineComponent, Material, Mesh, Transform } from 'windhover';
import { offerScene, spawnView } from './scene.js';
import { TEXTURES, tile } from './workload.js';

const Life = defineComponent('Life', { left: 1 });

// n cubes a second are spawned, and each is despawned a second later.
window.setUp = (n) =>
  offerScene({
    setup(world) {
      spawnView(world);
      const textures = Array.from({ length: TEXTURES }, (_, i) => createTexture(tile(i)));
      const { left } = world.store(Life);
      let spawned = 0;
      world.addSystem('step', function churn({ time, random }) {
        for (const e of world.query(Life)) {
          left[e] -= time.delta;
          if (left[e] <= 0) world.despawn(e);
        }
        for (; spawned < n * time.elapsed; spawned++) {
          const place = Transform({ position: [(random() - 0.5) * 200, (random() - 0.5) * 110, 0] });
          world.spawn(place, Mesh({ geometry: box() }), Material({ texture: textures[spawned % TEXTURES] }), Life);
        }
      });
    },
  });
