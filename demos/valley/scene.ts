import {
  Camera,
  cameraControls,
  cone,
  defineScene,
  defineShader,
  Environment,
  euler,
  Fog,
  Light,
  Material,
  Mesh,
  materials,
  Orbit,
  plane,
  Sky,
  Static,
  shaders,
  shadows,
  sky,
  Transform,
  terrain,
} from 'windhover';
import { createLand, noise, riverAt } from './land.js';

const HAZE = '#f3d9c4';

const ripples = defineShader('Ripples', {
  fragment: `
    void changeSurface(inout Surface surface) {
      vec2 at = surface.position.xz;
      vec2 slope = sin(at.yx * 2.3 + sin(at * 1.1) * 2.0 - time) + 0.6 * sin(at * 4.1 + sin(at.yx * 2.7) + time * 1.4);
      // Far ripples are smaller than a pixel, and would only sparkle.
      surface.normal += vec3(slope.x, 0.0, slope.y) * 0.05 * (1.0 - smoothstep(10.0, 70.0, distance(surface.position, cameraPosition)));
    }`,
});

export default defineScene({
  title: 'Valley',
  plugins: [materials(), shadows(), sky(), shaders(), cameraControls()],
  setup(world) {
    const orbit = { center: [2, 5, 20], distance: 42, yaw: 2, pitch: -8, minPitch: -40, maxPitch: -5 } as const;
    world.spawn(Transform(), Camera({ fov: 42, near: 1 }), Orbit({ ...orbit, minDistance: 20, maxDistance: 50 }));
    world.spawn(Sky({ top: '#4f86d6', horizon: HAZE, bottom: HAZE }), Environment({ intensity: 0.75 }));
    world.spawn(Fog({ type: 'exponential', color: '#a9b8e0', near: 35, density: 0.0036 }));
    world.spawn(
      Transform({ rotation: euler(-27, -68, 0) }),
      Light({ color: '#ffe0b5', intensity: 1.7, shadow: true, shadowDistance: 170 }),
    );

    const land = createLand();
    world.spawn(Mesh({ geometry: land }), Static);
    world.spawn(
      Transform({ rotation: euler(-90, 0, 0) }),
      Mesh({ geometry: plane({ width: 60, height: 190 }) }),
      Material({ shading: 'pbr', color: '#1f6f8c', roughness: 0.12, shader: ripples, castShadow: false }),
    );

    // A hill of glass. Its peaks lie behind one another, but only the land shows through them.
    const [hillX, hillZ] = [19, 21];
    const peaks = terrain({
      width: 17,
      depth: 17,
      columns: 14,
      rows: 14,
      heights: (x, z) => Math.max(0, 1 - Math.hypot(x, z) / 8) ** 0.8 * (4 + 11 * noise(x / 1.7 + 3, z / 1.7)),
    });
    world.spawn(
      Transform({ position: [hillX, 0.2, hillZ] }),
      Mesh({ geometry: peaks }),
      Material({
        shading: 'pbr',
        color: '#b99cff',
        emissive: '#2a1a55',
        roughness: 0.3,
        opacity: 0.62,
        selfHiding: true,
        flatShading: true,
        castShadow: false,
      }),
    );

    for (let i = 0; i < 2600; i++) {
      const [x, z] = [100 * world.random() - 50, 115 * world.random() - 60];
      const y = land.heightAt(x, z);
      const isClear = Math.abs(x - riverAt(z)) > 6.5 && Math.hypot(x - hillX, z - hillZ) > 8.5;
      if (!isClear || y > 10 || noise(x / 9 + 4, z / 9) < 0.48) continue;
      const size = 0.8 + 0.7 * world.random();
      world.spawn(
        Transform({ position: [x, y + size * 0.95, z], scale: [size, size, size] }),
        Mesh({ geometry: cone({ radius: 0.55, height: 2.2, segments: 6 }) }),
        Material({
          color: `hsl(${world.random() < 0.1 ? 34 : 125 + 35 * world.random()} 45% ${27 + 12 * world.random()}%)`,
          flatShading: true,
        }),
        Static,
      );
    }
  },
});
