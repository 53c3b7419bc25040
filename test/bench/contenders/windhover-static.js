import { box, createTexture, Material, Mesh, Static, Transform } from 'windhover';
import { offerScene, spawnView } from './scene.js';
import { spritePositions, TEXTURES, tile, WIDTH } from './workload.js';

/** The width that 2,000 cubes fill, which is what the camera sees. */
const SEEN = 205;

/** Steps that a bullet flies for. */
const RANGE = 30;

/** Spawns one bullet and despawns one in each step. */
function shoot(world) {
  const fire = (i) =>
    world.spawn(
      Transform({ position: [-30, 20 * Math.sin(i), 5], scale: [0.5, 0.5, 0.5] }),
      Mesh({ geometry: box() }),
      Material({ color: 'gold' }),
    );
  const bullets = Array.from({ length: RANGE }, (_, i) => fire(i));
  const { position } = world.store(Transform);
  let fired = RANGE;
  world.addSystem('step', function fly() {
    for (const e of bullets) position[3 * e] += 2;
    world.despawn(bullets.shift());
    bullets.push(fire(fired++));
  });
}

// The field has the same density at any count, in no order. mode: all; alone for only those that the camera can come to see; or
// bullets for all, under fire.
window.setUp = (n, mode) =>
  offerScene({
    capacity: n + 4 + RANGE,
    setup(world) {
      const camera = spawnView(world);
      const textures = Array.from({ length: TEXTURES }, (_, i) => createTexture(tile(i)));
      const scale = (SEEN / WIDTH) * Math.sqrt(n / 2000);
      for (const [i, place] of spritePositions(n).entries()) {
        const [x, y] = [(place[0] - 320) * scale, (place[1] - 180) * scale];
        if (mode === 'alone' && (Math.abs(x) > 106 || Math.abs(y) > 61)) continue;
        world.spawn(
          Transform({ position: [x, y, 0] }),
          Mesh({ geometry: box() }),
          Material({ texture: textures[i % TEXTURES] }),
          Static,
        );
      }
      if (mode === 'bullets') shoot(world);
      world.addSystem('step', function pan({ time: { elapsed } }) {
        world.set(camera, Transform, { position: [2 * Math.sin(3 * elapsed), 2 * Math.cos(3 * elapsed), 100] });
      });
    },
  });
