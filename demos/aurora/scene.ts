import {
  Camera,
  defineScene,
  Effects,
  effects,
  euler,
  type Geometry,
  type Initializer,
  Light,
  Material,
  Mesh,
  Parallax,
  Sky,
  shaderEffect,
  shaders,
  sky,
  Transform,
  Wallpaper,
  wallpaper,
} from 'windhover';
import { forest, mountains } from './land.js';
import { lake, nightSky, SHORE } from './sky.js';

export default defineScene({
  title: 'Aurora',
  background: '#050a18',
  stepRate: 30,
  plugins: [wallpaper(), sky(), shaders(), effects()],
  settings: {
    low: { type: 'color', label: 'Lights', default: '#3dffa2' },
    high: { type: 'color', label: 'Their tips', default: '#b04dff' },
    glow: { type: 'number', label: 'Brightness', default: 1, min: 0.2, max: 2, step: 0.05 },
    speed: { type: 'number', label: 'Speed', default: 1, min: 0.25, max: 3, step: 0.05 },
    depth: { type: 'number', label: 'Parallax', default: 1, min: 0, max: 2, step: 0.05 },
    stars: { type: 'boolean', label: 'Stars', default: true },
  },
  setup(world) {
    const { random, settings } = world;
    const camera = world.spawn(
      Transform(),
      Camera({ projection: 'orthographic' }),
      Effects({ chain: [shaderEffect(lake)] }),
    );
    const skyEntity = world.spawn(Sky({ shader: nightSky }), nightSky.Uniforms());
    const glow = world.spawn(Transform({ rotation: euler(-115, 35, 0) }), Light());
    world.spawn(Transform({ rotation: euler(-18, -72, 0) }), Light({ color: '#8fb0ff', intensity: 0.36 }));
    world.spawn(Light({ type: 'ambient', color: '#6f8fd8', intensity: 0.16 }));

    const rock = Material({ flatShading: true, side: 'both' });
    const land: [Geometry, Initializer][] = [
      [mountains(random, 0.27, 0.36, [0.13, 0.3, 0.36]), rock],
      [mountains(random, 0.13, 1.05, [0.07, 0.17, 0.22]), rock],
      [forest(random, 0.04, 0.1), Material({ shading: 'unlit', color: '#071722' })],
      [forest(random, 0.15, 0.42), Material({ shading: 'unlit', color: '#02070e' })],
    ];
    const layers = land.map(([geometry, material], i) =>
      world.spawn(Transform({ position: [0, 0, i] }), Mesh({ geometry }), material, Parallax()),
    );

    function arrange(): void {
      // A tall screen shows more sky, so that the valley still fits across it.
      const height = Math.max(1, (0.95 * world.viewport.height) / (world.viewport.width || 1));
      const { low, high, stars } = settings;
      world.set(camera, Camera, { height });
      world.set(camera, Transform, { position: [0, (0.5 - SHORE) * height, 9] });
      world.set(skyEntity, nightSky.Uniforms, { low, high, stars, glow: settings.glow, view: [0, height] });
      world.set(glow, Light, { color: low, intensity: 0.2 * settings.glow });
      for (const [i, layer] of layers.entries())
        world.set(layer, Parallax, { amount: [0.022 * 1.7 ** i * settings.depth, 0] });
      world.time.scale = settings.speed;
    }
    arrange();
    world.on('resize', arrange);
    world.on('settings', arrange);
    world.addSystem('frame', function shiftSky() {
      const shift = 0.008 * settings.depth * world.resource(Wallpaper).offset[0];
      world.set(skyEntity, nightSky.Uniforms, { view: [shift, world.store(Camera).height[camera]] });
    });
  },
});
