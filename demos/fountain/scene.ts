import {
  bloom,
  Camera,
  createRenderTarget,
  cylinder,
  defineScene,
  dither,
  Effects,
  Emitter,
  effects,
  euler,
  Fog,
  Light,
  Material,
  Mesh,
  OnScreen,
  particles,
  plane,
  renderTargets,
  Sky,
  Sprite,
  screenToWorld,
  sky,
  Transform,
  teleport,
  type Vec3,
} from 'windhover';

const NIGHT = '#141024';

/** From white heat to an ember, for each finger. */
const FIRES = [
  ['#f0ffff', '#5fe0ff', '#2a6bff', '#3020c000'],
  ['#fff0fa', '#ff7ad0', '#c030ff', '#5010a000'],
  ['#f6ffe8', '#a8ff60', '#18c080', '#00506000'],
];

const SPARKS = {
  gravity: [0, -9, 0],
  floor: true,
  bounce: 0.48,
  friction: 0.15,
  drag: 0.25,
  size: [0.045, 0.035, 0.02],
  scale: [0.5, 1.2],
  stretch: 0.035,
  blending: 'additive',
} as const;

export default defineScene({
  title: 'Fountain',
  background: NIGHT,
  plugins: [particles(), renderTargets(), effects(), sky()],
  setup(world) {
    const camera = world.spawn(
      Transform({ position: [0, 3, 10.5], rotation: euler(-6, 0, 0) }),
      Camera({ fov: 38, fit: 'contain' }),
      Effects({ chain: [bloom({ threshold: 0.5, strength: 0.9 }), dither()] }),
    );
    world.spawn(Sky({ top: '#05040e', horizon: NIGHT, bottom: NIGHT }), Fog({ color: NIGHT, near: 11, far: 22 }));
    world.spawn(Light({ type: 'ambient', color: '#6a60b0', intensity: 0.1 }));
    world.spawn(
      Transform({ rotation: euler(-90, 0, 0) }),
      Mesh({ geometry: plane({ width: 60, height: 60 }) }),
      Material({ color: '#6f6a80' }),
    );
    world.spawn(
      Transform({ position: [0, 0.1, 0] }),
      Mesh({ geometry: cylinder({ radius: 0.3, height: 0.2 }) }),
      Material({ color: '#40343c' }),
    );

    const jet = world.spawn(
      Transform({ position: [0, 0.2, 0] }),
      Emitter({
        ...SPARKS,
        rate: 1500,
        prewarm: 3,
        shape: 'cone',
        radius: 0.06,
        angle: 13,
        speed: [5.5, 9.8],
        lifetime: [1.6, 3],
        color: ['#fff3d0', '#ffb340', '#ff6a1e', '#c0180000'],
      }),
    );
    world.spawn(
      Transform({ position: [0, 1.6, 0] }),
      Light({ type: 'point', color: '#ff9440', intensity: 3, range: 9 }),
    );

    const emitters = Array.from({ length: 10 }, (_, i) => FIRES[i % FIRES.length]).map((color) =>
      world.spawn(Transform(), Emitter({ ...SPARKS, rate: 0, speed: [0.2, 1.7], lifetime: [1.2, 2.4], color })),
    );
    // Lights cost more than sparks, so only the first of each colour has one.
    for (const [i, color] of FIRES.entries())
      world.add(emitters[i], Light({ type: 'point', color: color[1], intensity: 0, range: 7 }));

    // The same sparks from above, in a corner.
    const above = createRenderTarget({ width: 256, height: 256, samples: 0 });
    world.spawn(Transform({ position: [0, 11, 0], rotation: euler(-90, 0, 0) }), Camera({ fov: 52, target: above }));
    const inset = world.spawn(OnScreen({ anchor: [1, 0] }), Transform());
    world.spawn(
      Transform({ parent: inset, position: [-0.6, -0.6, 0] }),
      Sprite({ size: [1.02, 1.02], color: '#6a6090' }),
    );
    world.spawn(Transform({ parent: inset, position: [-0.6, -0.6, 1] }), Sprite({ size: [1, 1], texture: above }));

    let touchedAt = -Infinity;
    world.addSystem('step', function pour({ time, input, viewport }) {
      const side = 0.3 * Math.min(viewport.width, viewport.height);
      world.set(inset, Transform, { scale: [side, side, 1] });
      world.set(jet, Transform, {
        rotation: euler(5 * Math.sin(time.elapsed * 1.3), 0, 5 * Math.cos(time.elapsed * 0.9)),
      });

      const fingers = input.pointers.filter(({ down }) => down);
      if (fingers.length > 0) touchedAt = time.elapsed;
      for (const [i, emitter] of emitters.entries()) {
        const angle = 0.8 * time.elapsed + Math.PI * i;
        const wandering: Vec3 = [3.6 * Math.cos(angle), 2.6 + 0.7 * Math.sin(2.3 * angle), 2.2 * Math.sin(angle)];
        const idle = i < 2 && time.elapsed - touchedAt > 3 ? wandering : undefined;
        const target = fingers[i] ? screenToWorld(world, fingers[i].x, fingers[i].y, { camera }) : idle;
        if (target) world.set(emitter, Transform, { position: [target[0], Math.max(target[1], 0.2), target[2]] });
        if (fingers[i]?.pressed) teleport(world, emitter);
        world.set(emitter, Emitter, { rate: target ? 700 : 0, burst: fingers[i]?.pressed ? 250 : 0 });
        if (world.has(emitter, Light))
          world.set(emitter, Light, { intensity: 0.9 * world.get(emitter, Light).intensity + (target ? 0.25 : 0) });
      }
    });
  },
});
