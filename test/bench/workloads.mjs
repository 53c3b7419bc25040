// The races: what is drawn, who draws it, and the targets. A workload and its method stay as they are once it is here.
//
// A race has `multiple` times --count objects. Each of its `rows` is a file in contenders/ and the mode given to its `setUp`.
// A goal bounds a `measure` of one `row`: as a multiple of the same measure of the row that it is `over`, or else outright.

const particleRace = (title, mode) => ({
  title,
  multiple: 10,
  rehearsed: true,
  // Two sets of random particles can agree only in their density.
  square: 20,
  rows: {
    ours: { name: 'Windhover', file: 'windhover-particles', mode },
    tenth: {
      name: 'Windhover, a tenth as many',
      file: 'windhover-particles',
      mode: { ...mode, share: 0.1 },
      otherScene: true,
    },
    pixi: { name: 'PixiJS, ParticleContainer', file: 'pixi-particles', mode },
  },
  goals: [
    { measure: 'main', row: 'pixi', over: 'ours', least: 10 },
    { measure: 'whole', row: 'pixi', over: 'ours', least: 1 },
    // Ten times the particles may cost the main thread no more than noise does.
    { measure: 'main', row: 'tenth', over: 'ours', least: 0.5 },
  ],
});

const spawnRace = (seen, mode) => ({
  title: `short-lived cubes, a tenth of them despawned and spawned in every frame, ${seen}`,
  multiple: 0.15,
  rows: {
    ours: { name: 'Windhover', file: 'windhover-spawns', mode },
    three: { name: 'three.js', file: 'three-spawns', mode },
    pooled: { name: 'three.js, pooled by hand', file: 'three-spawns', mode: { ...mode, pooled: true } },
  },
  goals: ['three', 'pooled'].map((row) => ({ measure: 'main', row, over: 'ours', least: 1.5 })),
});

const PLAIN_PEERS = ['three', 'babylon', 'playcanvas'];

export const RACES = [
  {
    title: 'spinning cubes, 64 textures',
    rows: {
      set: { name: 'Windhover, with world.set', file: 'windhover', mode: 'set' },
      store: { name: 'Windhover, through the store', file: 'windhover', mode: 'cubes' },
      three: { name: 'three.js', file: 'three', mode: 'plain' },
      instanced: { name: 'three.js, instanced by hand', file: 'three', mode: 'instanced' },
      babylon: { name: 'Babylon.js, instances', file: 'babylon' },
      playcanvas: { name: 'PlayCanvas', file: 'playcanvas' },
    },
    goals: [
      { measure: 'main', row: 'three', over: 'set', least: 15 },
      ...PLAIN_PEERS.map((row) => ({ measure: 'main', row, over: 'store', least: 30 })),
      { measure: 'main', row: 'instanced', over: 'store', least: 3 },
      ...[...PLAIN_PEERS, 'instanced'].map((row) => ({ measure: 'whole', row, over: 'store', least: 4 })),
    ],
  },
  {
    title: 'spinning sprites, 64 textures',
    rows: {
      ours: { name: 'Windhover', file: 'windhover', mode: 'sprites' },
      loose: { name: 'PixiJS', file: 'pixi', mode: 'loose' },
      atlas: { name: 'PixiJS, atlas packed by hand', file: 'pixi', mode: 'atlas' },
      container: { name: 'PixiJS, ParticleContainer', file: 'pixi', mode: 'particles' },
    },
    goals: [
      { measure: 'main', row: 'atlas', over: 'ours', least: 2.5 },
      { measure: 'whole', row: 'atlas', over: 'ours', least: 1.2 },
    ],
  },
  {
    title: 'flipbook sprites, out of step',
    multiple: 0.25,
    rows: {
      ours: { name: 'Windhover', file: 'windhover-flipbooks' },
      pixi: { name: 'PixiJS, AnimatedSprite', file: 'pixi-flipbooks' },
    },
    goals: [{ measure: 'main', row: 'pixi', over: 'ours', least: 1.5 }],
  },
  spawnRace('all in view', {}),
  // With little to draw, a lead in drawing cannot stand in for one in spawning.
  spawnRace('a sixteenth in view', { spread: 4 }),
  {
    title: 'skinned characters of 20 joints, out of step',
    multiple: 0.015,
    rows: {
      ours: { name: 'Windhover', file: 'windhover-skins' },
      three: { name: 'three.js', file: 'three-skins' },
    },
    goals: [{ measure: 'main', row: 'three', over: 'ours', least: 6 }],
  },
  {
    title: 'spinning rocks, each with its own geometry',
    multiple: 0.25,
    rows: {
      ours: { name: 'Windhover', file: 'windhover-rocks' },
      three: { name: 'three.js', file: 'three-rocks', mode: 'plain' },
      batched: { name: 'three.js, BatchedMesh', file: 'three-rocks', mode: 'batched' },
    },
    goals: [
      { measure: 'main', row: 'three', over: 'ours', least: 10 },
      { measure: 'draws', row: 'ours', most: 10 },
    ],
  },
  {
    title: 'moving targets, and 100 rays a frame',
    rows: {
      ours: { name: 'Windhover', file: 'windhover-rays', mode: 'moving' },
      three: { name: 'three.js, Raycaster', file: 'three-rays', mode: 'moving' },
    },
    // The rays are judged alone too, so that a lead in drawing cannot stand in for one in casting.
    goals: [
      { measure: 'main', row: 'three', over: 'ours', least: 5 },
      { measure: 'rays', row: 'three', over: 'ours', least: 5 },
    ],
  },
  {
    title: 'still targets, and 100 rays a frame',
    rows: {
      ours: { name: 'Windhover, Static', file: 'windhover-rays', mode: 'still' },
      three: { name: 'three.js, Raycaster', file: 'three-rays', mode: 'still' },
      bvh: { name: 'three.js, three-mesh-bvh', file: 'three-rays', mode: 'bvh' },
    },
    goals: [{ measure: 'rays', row: 'three', over: 'ours', least: 5 }],
  },
  {
    title: 'objects in a mixed level',
    rows: {
      ours: { name: 'Windhover', file: 'windhover-level' },
      three: { name: 'three.js', file: 'three-level', mode: 'plain' },
      batched: { name: 'three.js, BatchedMesh', file: 'three-level', mode: 'batched' },
    },
    goals: [
      { measure: 'main', row: 'three', over: 'ours', least: 8 },
      { measure: 'draws', row: 'ours', most: 300 },
    ],
  },
  {
    title: 'static cubes, about 2,000 in view',
    multiple: 10,
    rows: {
      all: { name: 'Windhover', file: 'windhover-static', mode: 'all' },
      alone: { name: 'Windhover, those in view alone', file: 'windhover-static', mode: 'alone' },
      bullets: {
        name: 'Windhover, a bullet spawned and one despawned a step',
        file: 'windhover-static',
        mode: 'bullets',
      },
    },
    goals: [
      { measure: 'main', row: 'alone', over: 'all', least: 0.5 },
      { measure: 'main', row: 'bullets', over: 'all', most: 1.5 },
    ],
  },
  {
    title: 'cells of a scrolling tile map, with three layers',
    multiple: 50,
    rehearsed: true,
    // Our layers are rebuilt once in many frames, which a median would not see.
    means: true,
    rows: {
      ours: { name: 'Windhover', file: 'windhover-tiles', mode: { side: 1000 } },
      small: { name: 'Windhover, 50 by 50', file: 'windhover-tiles', mode: { side: 50 } },
      phaser: { name: 'Phaser', file: 'phaser-tiles', mode: { side: 1000 } },
      gpu: { name: 'Phaser, TilemapGPULayer', file: 'phaser-tiles', mode: { side: 1000, gpu: true } },
    },
    goals: ['main', 'mean'].flatMap((measure) => [
      { measure, row: 'ours', over: 'small', most: 1.5 },
      { measure, row: 'phaser', over: 'ours', least: 3 },
    ]),
  },
  {
    title: 'cells of a scrolling tile map, with as many in view as at 1920x1080',
    multiple: 50,
    rehearsed: true,
    means: true,
    rows: {
      ours: { name: 'Windhover', file: 'windhover-tiles', mode: { side: 1000, wide: 3 } },
      phaser: { name: 'Phaser', file: 'phaser-tiles', mode: { side: 1000, wide: 3 } },
      gpu: { name: 'Phaser, TilemapGPULayer', file: 'phaser-tiles', mode: { side: 1000, wide: 3, gpu: true } },
    },
    goals: [],
  },
  particleRace('particles that spin, shrink and fade', { lively: true }),
  particleRace('particles that only move', {}),
];
