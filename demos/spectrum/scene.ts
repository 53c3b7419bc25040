import {
  Camera,
  createBuffer,
  defineScene,
  Emitter,
  Hidden,
  Material,
  Mesh,
  particles,
  plane,
  Sky,
  shaders,
  sky,
  Transform,
  type Vec2,
  Wallpaper,
  wallpaper,
} from 'windhover';
import { Band, createShaders, threads } from './shaders.js';

/** What a band does in silence: slow swells that run round the ring. Time is a double here, so they never coarsen. */
function breath(band: number, seconds: number): number {
  const swell = Math.sin(0.21 * band - 0.7 * seconds) * Math.sin(0.083 * band + 0.31 * seconds + 1);
  return 0.035 + 0.3 * swell ** 2 * (0.8 + 0.2 * Math.sin(0.9 * band + seconds));
}

export default defineScene({
  title: 'Spectrum',
  background: '#06050f',
  plugins: [wallpaper({ audio: true }), sky(), shaders(), particles()],
  settings: {
    warm: { type: 'color', label: 'First colour', default: '#ff3d8b' },
    cool: { type: 'color', label: 'Second colour', default: '#2fc4ff' },
    gain: { type: 'number', label: 'Sensitivity', default: 1, min: 0.25, max: 4, step: 0.05 },
    ring: { type: 'boolean', label: 'Ring', default: true },
    dust: { type: 'boolean', label: 'Dust', default: true },
  },
  setup(world) {
    const { settings, viewport } = world;
    const { audio } = world.resource(Wallpaper);
    const bands = createBuffer(Band, audio.spectrum.length);
    const { glow, silk, ring } = createShaders(bands);
    const camera = world.spawn(Transform({ position: [0, 0, 9] }), Camera({ projection: 'orthographic' }));
    const parts = [
      { shader: glow, entity: world.spawn(Sky({ shader: glow }), glow.Uniforms()) },
      {
        shader: silk,
        entity: world.spawn(
          Mesh({ geometry: threads(96, 160) }),
          Material({ shader: silk, blending: 'additive' }),
          silk.Uniforms(),
        ),
      },
      {
        shader: ring,
        entity: world.spawn(
          Transform({ position: [0, 0, 2] }),
          Mesh({ geometry: plane({ width: 4.2, height: 4.2 }) }),
          Material({ shader: ring, shading: 'unlit' }),
          ring.Uniforms(),
        ),
      },
    ];
    const dust = world.spawn(
      Transform({ position: [0, 0, 1] }),
      Emitter({
        ...{
          rate: 26,
          prewarm: 12,
          shape: 'sphere',
          radius: 1,
          flat: true,
          lifetime: [7, 12],
          speed: [0.25, 0.9],
          drag: 0.15,
        },
        ...{ noise: 0.12, noiseSize: 1.5, size: 0.04, scale: [0.3, 1.2], blending: 'additive' },
      }),
    );

    function arrange(): void {
      const aspect = viewport.width / viewport.height || 1;
      const height = Math.max(5, 4 / aspect);
      const reach: Vec2 = [(height * aspect) / 2, height / 2];
      const { warm, cool } = settings;
      world.set(camera, Camera, { height });
      for (const { shader, entity } of parts) world.set(entity, shader.Uniforms, { warm, cool, reach });
      // A thread is one pixel wide, so the more pixels, the brighter it must be.
      world.set(parts[1].entity, Material, {
        opacity: Math.min(1, (0.0042 * viewport.height * viewport.pixelRatio) / height),
      });
      world.set(dust, Emitter, { color: ['#fff', warm, cool, `${cool}00`], opacity: Number(settings.dust) });
      if (settings.ring) world.remove(parts[2].entity, Hidden);
      else world.add(parts[2].entity, Hidden);
    }

    const values = new Float32Array(2 * bands.length);
    let [quiet, lastBass] = [1, 0];
    function listen(seconds: number): void {
      const amplify = (level: number): number => Math.tanh(1.4 * settings.gain * level);
      const bass = amplify(audio.bass);
      // Sound takes over at once, and the breathing comes back slowly.
      quiet =
        audio.bass + audio.mid + audio.treble > 0.03
          ? quiet * Math.exp(-4 * seconds)
          : Math.min(1, quiet + seconds / 3);
      for (const [band, level] of audio.spectrum.entries()) {
        const idle = quiet * breath(band, world.time.elapsed);
        const broad = audio.spectrum.slice(Math.max(0, band - 5), band + 6).reduce((sum, one) => sum + one) / 11;
        values[2 * band] = amplify(level) + idle;
        values[2 * band + 1] += (amplify(broad) - values[2 * band + 1]) * Math.min(1, 4 * seconds);
      }
      bands.copy(values);
      for (const { shader, entity } of parts) world.set(entity, shader.Uniforms, { bass });
      world.set(dust, Emitter, { burst: Math.floor(60 * Math.max(0, bass - lastBass)) });
      lastBass = bass;
    }
    arrange();
    listen(0);
    world.on('resize', arrange);
    world.on('settings', arrange);
    world.addSystem('step', function follow({ time }) {
      listen(time.delta);
    });
  },
});
