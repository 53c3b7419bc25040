import {
  bezierPath,
  box,
  Collider,
  cone,
  cylinder,
  defineComponent,
  type Entity,
  euler,
  FollowPath,
  type Geometry,
  Layers,
  Light,
  Material,
  Mesh,
  play,
  Spin,
  sphere,
  Transform,
  tween,
  type Vec3,
  type World,
} from 'windhover';

export const Coin = defineComponent('Coin');

/** The layer of what can be stood on, as well as seen. */
export const GROUND = 2;

/** Each island's top centre, its width and depth, and how far it drifts to the side. */
// biome-ignore format: a table
const ISLANDS = [
  [0, 0, 0, 6, 6, 0],
  [2, 0.6, -6.4, 3.6, 3.6, 0],
  [-1, 1.4, -11.4, 3.2, 3.2, 0],
  [-3, 1.4, -16.4, 3.4, 3, 5],
  [1, 2.2, -21.4, 4, 3.4, 0],
  [-2, 3, -26.2, 3, 3, 0],
  [0, 3.4, -32.4, 6, 6, 0],
];

/** Spawns a coloured shape. */
export function part(world: World, geometry: Geometry, color: string, position: Vec3, scale: Vec3, parent = 0): Entity {
  return world.spawn(Transform({ position, scale, parent }), Mesh({ geometry }), Material({ color }));
}

function tree(world: World, island: Entity, x: number, z: number, size: number): void {
  part(world, cylinder({ segments: 8 }), '#8a5a3c', [x, 0.2 * size, z], [0.22 * size, 0.4 * size, 0.22 * size], island);
  for (const [y, width] of [
    [0.85, 1.15],
    [1.35, 0.85],
  ])
    part(world, cone({ segments: 10 }), '#2f9e6b', [x, y * size, z], [width * size, size, width * size], island);
}

function cloud(world: World, position: Vec3, size: number): void {
  const puff = world.spawn(Transform({ position, scale: [size, size * 0.55, size * 0.8] }));
  for (const [x, width] of [
    [0, 1.3],
    [-0.7, 0.9],
    [0.75, 1],
    [1.3, 0.6],
  ]) {
    const ball = part(world, sphere({ segments: 20 }), '#ffffff', [x, width / 2, 0], [width, width, width], puff);
    world.set(ball, Material, { shading: 'unlit', color: position[1] < -9 ? '#c4e4fb' : '#e9f6ff' });
  }
  play(
    world,
    tween(
      puff,
      Transform,
      { position: [position[0] + 3, position[1], position[2]] },
      { duration: 9 + size, ease: 'inOutSine', repeat: Infinity, pingPong: true },
    ),
  );
}

/** Builds the islands and their sky, and returns the islands in order. */
export function buildLevel(world: World): Entity[] {
  world.spawn(Transform({ rotation: euler(-55, 35, 0) }), Light({ color: '#fff3dd', intensity: 0.78 }));
  world.spawn(Light({ type: 'ambient', color: '#c5d8ff', intensity: 0.46 }));
  for (let i = 0; i < 26; i++)
    cloud(
      world,
      [(i % 2 ? 1 : -1) * (5 + 26 * world.random()), -5 - 9 * world.random(), 2 - i * 2.7],
      2 + 2.5 * world.random(),
    );

  return ISLANDS.map(([x, y, z, width, depth, drift]) => {
    const island = world.spawn(
      Transform({ position: [x, y, z] }),
      Collider({ size: [width, 1.3, depth], offset: [0, -0.65, 0] }),
    );
    world.add(
      part(world, box(), drift ? '#f2a65a' : '#7ed06a', [0, -0.18, 0], [width, 0.36, depth], island),
      Layers({ mask: 1 | GROUND }),
    );
    part(world, box(), '#b9845a', [0, -0.83, 0], [width - 0.3, 0.94, depth - 0.3], island);
    part(world, box(), '#96684a', [0.1, -1.6, 0], [width * 0.6, 0.7, depth * 0.6], island);
    if (drift)
      world.add(
        island,
        FollowPath({
          path: bezierPath([
            [x, y, z],
            [x + drift, y, z],
          ]),
          speed: 1.5,
          mode: 'ping-pong',
        }),
      );
    if (width > 5)
      for (const [across, back, size] of [
        [-2.3, -2.2, 1.3],
        [-2.4, -0.7, 0.85],
        [2.4, 1.2, 0.9],
      ])
        tree(world, island, across, back, size);
    return island;
  });
}

/** Puts a coin over each island after the first. */
export function placeCoins(world: World, islands: readonly Entity[]): void {
  for (const coin of world.query(Coin)) world.despawn(coin);
  for (const island of islands.slice(1)) {
    const coin = world.spawn(
      Transform({ position: [0, 0.85, 0], parent: island }),
      Coin,
      Spin({ speed: 160 }),
      Collider({ shape: 'sphere', radius: 0.6, sensor: true }),
    );
    for (const [color, width, thickness] of [
      ['#f5a300', 0.85, 0.12],
      ['#ffdf4d', 0.58, 0.17],
    ] as const) {
      const disc = part(world, cylinder(), color, [0, 0, 0], [width, thickness, width], coin);
      world.set(disc, Transform, { rotation: euler(90, 0, 0) });
      world.set(disc, Material, { shading: 'unlit' });
    }
    play(
      world,
      tween(
        coin,
        Transform,
        { position: [0, 1.1, 0] },
        { duration: 0.8, ease: 'inOutSine', repeat: Infinity, pingPong: true },
      ),
    );
  }
}
