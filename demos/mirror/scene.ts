import {
  animation,
  box,
  Camera,
  catmullRomPath,
  createRenderTarget,
  defineScene,
  dither,
  Effects,
  effects,
  euler,
  Fog,
  FollowPath,
  Layers,
  Light,
  Material,
  Mesh,
  materials,
  plane,
  renderTargets,
  Sky,
  Spin,
  shadows,
  sky,
  sphere,
  Transform,
  tube,
  type Vec3,
} from 'windhover';

const DUSK = '#f0c6b8';

/** The layer of the world inside the cube. */
const INSIDE = 2;

export default defineScene({
  title: 'Mirror',
  plugins: [renderTargets(), materials(), shadows(), sky(), effects(), animation()],
  setup(world) {
    world.spawn(
      Transform({ rotation: euler(-58, -30, 0) }),
      Light({ intensity: 0.75, shadow: true, shadowDistance: 16 }),
    );
    world.spawn(Light({ type: 'hemisphere', color: '#e4e4ff', groundColor: '#b08890', intensity: 0.5 }));

    // What the cube shows: a knot with beads running along it.
    const target = createRenderTarget({ width: 512, height: 512, anisotropy: 4 });
    const inside = world.spawn(Transform(), Layers({ mask: INSIDE }));
    world.spawn(Transform({ position: [0, 0, 9.4] }), Camera({ fov: 42, target, layers: INSIDE }));
    world.spawn(Transform({ parent: inside }), Sky({ top: '#10123f', horizon: '#43287a', bottom: '#e0607e' }));
    const points = Array.from({ length: 24 }, (_, i): Vec3 => {
      const t = (i / 24) * 2 * Math.PI;
      return [
        0.8 * (Math.sin(t) + 2 * Math.sin(2 * t)),
        0.8 * (Math.cos(t) - 2 * Math.cos(2 * t)),
        -0.9 * Math.sin(3 * t),
      ];
    });
    const path = catmullRomPath(points, { closed: true });
    const knot = world.spawn(
      Transform({ parent: inside }),
      Mesh({ geometry: tube({ path, radius: 0.24, segments: 160, sides: 14 }) }),
      Material({ shading: 'phong', color: '#57e0d0', emissive: '#0b3a4a', receiveShadow: false }),
      Spin({ axis: [0.3, 1, 0.2], speed: 32 }),
    );
    for (let i = 0; i < 5; i++) {
      world.spawn(
        Transform({ parent: knot }),
        Mesh({ geometry: sphere({ radius: 0.44, segments: 20 }) }),
        Material({ shading: 'phong', color: '#ffc857', emissive: '#5a3000', receiveShadow: false }),
        FollowPath({ path, speed: 3, distance: (i * path.length) / 5 }),
      );
    }

    world.spawn(
      Transform({ position: [0, 2.9, 6.6], rotation: euler(-12, 0, 0) }),
      Camera({ fov: 36, fit: 'contain' }),
      Effects({ chain: [dither()] }),
    );
    world.spawn(Sky({ top: '#6f74d0', horizon: DUSK, bottom: DUSK }), Fog({ color: DUSK, near: 7, far: 22 }));
    world.spawn(
      Transform({ rotation: euler(-90, 0, 0) }),
      Mesh({ geometry: plane({ width: 80, height: 80 }) }),
      Material({ color: '#d9a9b4' }),
    );
    const cube = world.spawn(
      Transform({ position: [0, 1.7, 0], rotation: euler(16, 28, 8) }),
      Mesh({ geometry: box({ width: 1.9, height: 1.9, depth: 1.9 }) }),
      Material({ texture: target, emissiveMap: target, emissive: '#999999', shading: 'phong', specular: '#444444' }),
      Spin({ speed: 14 }),
    );
    // A frame of rods along the cube's twelve edges.
    for (let i = 0; i < 12; i++) {
      const roll = (values: Vec3): Vec3 => [0, 1, 2].map((axis) => values[(axis + i) % 3]) as Vec3;
      world.spawn(
        Transform({
          parent: cube,
          position: roll([0, i < 6 ? 0.95 : -0.95, i % 2 ? 0.95 : -0.95]),
          scale: roll([1.97, 0.07, 0.07]),
        }),
        Mesh({ geometry: box() }),
        Material({ color: '#fff6ea' }),
      );
    }
  },
});
