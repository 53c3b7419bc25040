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
    };
    const chosen = new Set(['Shader', 'Bloom', 'Vignette']);

    const flat = { projection: 'orthographic', width: 1280, height: 720 } as const;
    const camera = world.spawn(Transform({ position: [0, 0, 5] }), Camera({ ...flat, fit: 'cover' }), Effects());
    world.spawn(Transform({ position: [0, 0, 5] }), Camera({ ...flat, fit: 'contain', layers: BUTTONS, clear: false }));
    world.spawn(Sprite({ texture: paintPicture() }));

    const buttons = Object.keys(choices).map((name, i) => {
      const entity = world.spawn(
        Transform({ position: [(i - 4.5) * 124, -318, 0] }),
        Sprite({ size: [116, 48] }),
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
