import { box, createTexture, defineComponent, Material, Mesh, Transform } from 'windhover';
import { offerScene, spawnView } from './scene.js';
import { LIFE_STEPS, RISE, spawnPoints } from './spawns.js';
import { TEXTURES, tile } from './workload.js';

const Life = defineComponent('Life', { steps: LIFE_STEPS });

window.setUp = (n, { spread = 1 } = {}) =>
  offerScene({
    setup(world) {
      spawnView(world);
      const textures = Array.from({ length: TEXTURES }, (_, i) => createTexture(tile(i)));
      const nextPoint = spawnPoints(spread);
      let spawned = 0;
      function spawnWave(steps) {
        for (let i = 0; i < n / LIFE_STEPS; i++) {
          world.spawn(
            Transform({ position: nextPoint() }),
            Mesh({ geometry: box() }),
            Material({ texture: textures[spawned++ % TEXTURES] }),
            Life({ steps }),
          );
        }
      }
      for (let steps = 1; steps <= LIFE_STEPS; steps++) spawnWave(steps);
      const { position } = world.store(Transform);
      const { steps } = world.store(Life);
      world.addSystem('step', function live() {
        for (const e of world.query(Life)) {
          position[3 * e + 1] += RISE;
          if (--steps[e] === 0) world.despawn(e);
        }
        spawnWave(LIFE_STEPS);
      });
    },
  });
