import fredoka from '@fontsource/fredoka/files/fredoka-latin-500-normal.woff2';
import {
  box,
  Camera,
  cameraControls,
  cylinder,
  defineScene,
  dither,
  drawTexture,
  Effects,
  Environment,
  effects,
  euler,
  Fog,
  Light,
  loadFont,
  Material,
  Mesh,
  materials,
  Orbit,
  plane,
  Sky,
  shadows,
  sky,
  sphere,
  Text,
  Transform,
  text,
  toneMap,
  type Vec3,
} from 'windhover';

const HAZE = '#1c2233';

export default defineScene({
  title: 'Lights',
  plugins: [materials(), shadows(), sky(), effects(), text(), cameraControls()],
  async setup(world) {
    const font = await loadFont(fredoka);
    world.spawn(
      Transform(),
      Camera({ fov: 30, fit: 'contain', width: 16, height: 9 }),
      Orbit({ center: [0, 0.85, 0], distance: 10.6, pitch: -17, maxPitch: -3, minDistance: 4, maxDistance: 18 }),
      Effects({ chain: [toneMap({ curve: 'neutral', exposure: 1.1 }), dither()] }),
    );
    world.spawn(Sky({ top: '#0c0f1a', horizon: HAZE, bottom: HAZE }), Fog({ color: HAZE, near: 11, far: 24 }));

    // A photographer's studio, as a panorama: soft boxes for the shiny things to reflect.
    const studio = drawTexture(512, 256, (context) => {
      context.fillStyle = '#555c74';
      context.fillRect(0, 0, 512, 256);
      context.fillStyle = '#2a3044';
      context.fillRect(0, 128, 512, 128);
      context.filter = 'blur(3px)';
      for (const [x, width, color] of [
        [20, 70, '#fff1dc'],
        [390, 44, '#cfe0ff'],
        [210, 90, '#8d9cc4'],
      ] as const) {
        context.fillStyle = color;
        context.fillRect(x, 52, width, 52);
      }
    });
    world.spawn(Environment({ texture: studio, intensity: 1.8 }));
    world.spawn(
      Transform({ rotation: euler(-46, -42, 0) }),
      Light({ color: '#fff0dd', intensity: 0.9, shadow: true, shadowDistance: 24 }),
    );
    const lamp = world.spawn(
      Transform(),
      Light({ type: 'spot', color: '#ffb070', intensity: 26, angle: 24, softness: 0.6, shadow: true }),
    );

    const stone = Material({ color: '#4a5470' });
    const plinth = Material({ color: '#6d7694' });
    world.spawn(Transform({ rotation: euler(-90, 0, 0) }), Mesh({ geometry: plane({ width: 80, height: 80 }) }), stone);
    world.spawn(Transform({ position: [0, 0.5, -1.3] }), Mesh({ geometry: box({ width: 8.2, depth: 1.5 }) }), plinth);
    const label = (position: Vec3, words: string): void => {
      world.spawn(Transform({ position }), Text({ text: words, font, size: 0.18, color: '#e6ebf7' }));
    };

    // The first two are coarse, and take no shadows, so that all of their light shows the difference.
    const coarse = {
      color: '#e8604c',
      shading: 'phong',
      specular: '#ffffff',
      shininess: 30,
      receiveShadow: false,
    } as const;
    const models = [
      ['Per vertex', Material({ ...coarse, perVertex: true }), 14],
      ['Per pixel', Material(coarse), 14],
      ['Lambert', Material({ color: '#f0b84a' }), 48],
      ['Flat', Material({ color: '#58c29a', flatShading: true }), 12],
      ['Toon', Material({ color: '#5b9df0', shading: 'toon', receiveShadow: false }), 48],
    ] as const;
    for (const [i, [name, material, segments]] of models.entries()) {
      const x = (i - 2) * 1.6;
      world.spawn(
        Transform({ position: [x, 1.55, -1.3] }),
        Mesh({ geometry: sphere({ radius: 0.55, segments }) }),
        material,
      );
      label([x, 0.8, -0.54], name);
    }
    for (let i = 0; i < 6; i++) {
      const metal = i < 3;
      const roughness = [0.08, 0.35, 0.7][i % 3];
      const x = (i - 2.5) * 1.28;
      world.spawn(
        Transform({ position: [x, 0.04, 1.5] }),
        Mesh({ geometry: cylinder({ radius: 0.4, height: 0.08, segments: 48 }) }),
        plinth,
      );
      world.spawn(
        Transform({ position: [x, 0.5, 1.5] }),
        Mesh({ geometry: sphere({ radius: 0.42, segments: 48 }) }),
        Material({ shading: 'pbr', color: metal ? '#ffd27a' : '#b64fd1', metalness: Number(metal), roughness }),
      );
      label([x * 0.93, 0.1, 2.4], `${metal ? 'Metal' : 'Plastic'} ${roughness}`);
    }

    world.addSystem('step', function sweep({ time }) {
      world.set(lamp, Transform, {
        position: [2.5, 4.6, 4.2],
        rotation: euler(-44, 28 + 26 * Math.sin(time.elapsed * 0.6), 0),
      });
    });
  },
});
