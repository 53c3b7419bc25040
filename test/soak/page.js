// Runs one wallpaper a round at a time, with all that weeks on a desktop would bring.
import { createEngine } from 'windhover';

const SIZES = [
  [160, 90],
  [90, 160],
  [256, 72],
];
const STEPS = 600;
const DRAW_EVERY = 200;

const task = () => new Promise((resolve) => setTimeout(resolve));
const once = (engine, event) =>
  new Promise((resolve) => {
    const stop = engine.on(event, () => resolve(stop()));
  });

export async function soak(scene) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  const engine = createEngine({ canvas });
  const gl = canvas.getContext('webgl2');
  const losing = gl.getExtension('WEBGL_lose_context');
  const problems = [];
  engine.on('warning', (warning) => problems.push(warning));
  engine.on('error', (error) => problems.push(error.message));
  const world = await engine.load(scene);
  const numbers = Object.entries(scene.settings).filter(([, { type }]) => type === 'number');

  /** Each round ends at the same size and settings, so that rounds can be compared. */
  return async ({ lose }) => {
    if (lose) {
      await Promise.all([once(engine, 'contextlost'), losing.loseContext()]);
      engine.advance(0.5);
      await task();
      await Promise.all([once(engine, 'contextrestored'), losing.restoreContext()]);
    }
    for (const [turn, [width, height]] of SIZES.entries()) {
      canvas.style.cssText = `width: ${width}px; height: ${height}px`;
      engine.setSettings(
        Object.fromEntries(numbers.map(([name, setting]) => [name, setting[['min', 'max', 'default'][turn]]])),
      );
      engine.start();
      await once(engine, 'frame');
      engine.pause();
      for (let steps = 0; steps < STEPS; steps += DRAW_EVERY) {
        const share = steps / STEPS;
        engine.setHost({ offset: [share, 0.5], timeOfDay: 24 * share, spectrum: [share, 1 - share, 0.2] });
        world.input.inject({ type: 'pointer', x: share * width, y: height / 2, down: share === 0 });
        engine.step(DRAW_EVERY);
        engine.advance(0);
      }
      // This also waits for the rasteriser, which would otherwise fall ever further behind.
      const error = gl.getError();
      if (error) problems.push(`WebGL error 0x${error.toString(16)}`);
    }
    return { seconds: world.time.elapsed, frames: engine.stats.frames, gpu: engine.stats.gpuBytes, problems };
  };
}
