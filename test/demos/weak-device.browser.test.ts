import { expect, onTestFinished, test } from 'vitest';
import cards from '../../demos/gallery/demos.json';
import { stage } from '../support/canvas.js';
import { hideExtensions, poisonUndefinedGlsl, weakenDevice } from '../support/weak-device.js';

const SIZE = [96, 54];

/** The demos with effects or reflections, which need float targets for light brighter than white. */
const DEGRADED = ['filters', 'fountain', 'lights', 'mirror'];

async function firstFrames(name) {
  const { default: scene } = await import(`../../demos/${name}/scene.ts`);
  const { engine, draw, warnings } = await stage({ size: SIZE, camera: false, antialias: true });
  engine.setHost({ timeOfDay: 21 });
  await engine.load(scene, { seed: 1 });
  const picture = draw(0.05);
  engine.dispose();
  return { picture, warnings };
}

test.each(cards.map(({ name }) => name))(
  '%s draws as well on the weakest device, with no undefined GLSL',
  async (name) => {
    const base = Object.assign(document.createElement('base'), { href: `/demos/${name}/` });
    document.head.append(base);
    onTestFinished(() => base.remove());
    // These alone change a picture, and so both runs go without them.
    hideExtensions(/color_buffer|anisotropic/);
    const usual = await firstFrames(name);
    const faults = weakenDevice();
    poisonUndefinedGlsl();
    const { picture, warnings } = await firstFrames(name);
    expect(faults).toEqual([]);
    expect(warnings).toEqual(
      DEGRADED.includes(name) ? [expect.stringContaining('cannot draw into float targets')] : [],
    );
    expect(new Set(new Uint32Array(picture.data.buffer)).size).toBeGreaterThan(10);
    expect(picture.differing(usual.picture, 2)).toBe(0);
  },
);
