import fredoka from '@fontsource/fredoka/files/fredoka-latin-500-normal.woff2';
import {
  bloom,
  blur,
  Camera,
  defineScene,
  defineShader,
  dither,
  type Effect,
  Effects,
  edges,
  effects,
  greyscale,
  Interactive,
  invert,
  Layers,
  loadFont,
  pixelate,
  pointerEvents,
  Sprite,
  scanlines,
  sepia,
  shaderEffect,
  Text,
  Transform,
  text,
  vignette,
} from 'windhover';
import { showEditor } from './editor.js';
import { paintPicture } from './picture.js';
import { measureTones } from './tones.js';

const RIPPLE = `void mainImage(out vec4 color, in vec2 pixel) {
  vec2 uv = pixel / iResolution.xy;
  // Below this line, the picture is its own reflection.
  float below = max(0.24 - uv.y, 0.0);
  uv.y += 2.0 * below;
  uv.x += 0.05 * below * sin(40.0 * sqrt(below) - 2.0 * iTime);
  color = texture(iChannel0, uv) * (below > 0.0 ? 0.85 - below : 1.0);
}`;

/** The layer of the buttons, which have a camera of their own and so no effects. */
const BUTTONS = 2;

export default defineScene({
  title: 'Filters',
  background: '#14122b',
  plugins: [effects(), text(), pointerEvents()],
  async setup(world) {
    const font = await loadFont(fredoka);
    const shader = defineShader('Ripple', { fragment: RIPPLE });
    const choices: Record<string, Effect[]> = {
      Shader: [shaderEffect(shader)],
      Bloom: [bloom({ threshold: 0.75, strength: 1.6 })],
      Blur: [blur({ radius: 14 })],
      Pixels: [pixelate({ size: 8 }), dither({ levels: 24 })],
      Edges: [edges({ strength: 6 })],
      Invert: [invert()],
      Grey: [greyscale()],
      Sepia: [sepia()],
      Lines: [scanlines()],
      Vignette: [vignette()],
      Kernel: [],
    };
    const chosen = new Set(['Shader', 'Bloom', 'Vignette']);

    const flat = { projection: 'orthographic', width: 1280, height: 720 } as const;
    const camera = world.spawn(Transform({ position: [0, 0, 5] }), Camera({ ...flat, fit: 'cover' }), Effects());
    world.spawn(Transform({ position: [0, 0, 5] }), Camera({ ...flat, fit: 'contain', layers: BUTTONS, clear: false }));
    const picture = paintPicture();
    const shown = world.spawn(Sprite({ texture: picture }));

    // The Kernel button shows the picture as a kernel left it, and a histogram of what was read back.
    const chart = world.spawn(Transform({ position: [-610, 220, 0] }), Layers({ mask: BUTTONS }));
    let measured: ReturnType<typeof measureTones> | undefined;
    async function showTones(): Promise<void> {
      const isNew = !measured;
      measured ??= measureTones(world, picture, 48);
      const { grey, counts } = await measured;
      if (chosen.has('Kernel')) world.set(shown, Sprite, { texture: grey });
      for (const [i, count] of isNew ? counts.entries() : []) {
        world.spawn(
          Transform({ parent: chart, position: [6 * i, 0, 0] }),
          Sprite({ size: [5, 2 + (110 * count) / Math.max(...counts)], anchor: [0, 1], color: '#ffd08a' }),
        );
      }
    }

    const buttons = Object.keys(choices).map((name, i) => {
      const entity = world.spawn(
        Transform({ position: [(i - 5) * 114, -318, 0] }),
        Sprite({ size: [107, 48] }),
        Layers({ mask: BUTTONS }),
        Interactive(),
      );
      return {
        name,
        entity,
        label: world.spawn(Transform({ parent: entity, position: [0, 0, 1] }), Text({ text: name, font, size: 24 })),
      };
    });
    function apply(): void {
      world.set(camera, Effects, {
        chain: Object.entries(choices).flatMap(([name, chain]) => (chosen.has(name) ? chain : [])),
      });
      for (const { name, entity, label } of buttons) {
        world.set(
          entity,
          Sprite,
          chosen.has(name) ? { color: '#ffd08a', opacity: 1 } : { color: '#14122b', opacity: 0.75 },
        );
        world.set(label, Text, { color: chosen.has(name) ? '#26214d' : '#e6e3ff' });
      }
      if (chosen.has('Kernel')) showTones().catch((error: Error) => world.warn(error.message));
      else world.set(shown, Sprite, { texture: picture });
      world.set(chart, Layers, { mask: chosen.has('Kernel') ? BUTTONS : 0 });
      world.emit('editing', chosen.has('Shader'));
    }
    world.on('click', ({ entity }) => {
      for (const { name } of buttons.filter((button) => button.entity === entity))
        if (!chosen.delete(name)) chosen.add(name);
      apply();
    });
    showEditor(world, RIPPLE, (fragment) => shader.update({ fragment }));
    apply();
  },
});
