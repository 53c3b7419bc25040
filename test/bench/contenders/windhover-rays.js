import { box, createTexture, Material, Mesh, raycast, Static, setEuler, Transform } from 'windhover';
import { angleAt, swayAt, volley } from './rays.js';
import { DEGREES, offerScene, spawnView } from './scene.js';
import { cubePositions, TEXTURES, tile } from './workload.js';

// mode: moving, or still for Static cubes.
window.setUp = (n, mode) =>
  offerScene({
    capacity: n + 3,
    setup(world) {
      spawnView(world);
      const textures = Array.from({ length: TEXTURES }, (_, i) => createTexture(tile(i)));
      const starts = cubePositions(n);
      const tags = mode === 'still' ? [Static] : [];
      const cubes = starts.map((position, i) =>
        world.spawn(
          Transform({ position }),
          Mesh({ geometry: box() }),
          Material({ texture: textures[i % TEXTURES] }),
          ...tags,
        ),
      );
      const { position, rotation } = world.store(Transform);
      let step = 0;
      function move() {
        step++;
        for (let i = 0; i < n; i++) {
          position[3 * cubes[i]] = starts[i][0] + swayAt(step, i);
          setEuler(rotation, cubes[i], 0, angleAt(step, i) * DEGREES, 0);
        }
      }
      if (mode === 'moving') world.addSystem('step', move);
      const fire = volley({
        cast: (origin, direction) => raycast(world, origin, direction),
        indexOf: ({ entity }) => cubes.indexOf(entity),
      });
      world.addSystem('step', fire);
    },
  });
