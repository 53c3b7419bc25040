// The gallery's benchmark page: it times each workload on the visitor's own GPU.
import { createEngine, type Engine } from 'windhover';
import { WORKLOADS } from './workloads.js';

/** In milliseconds. */
const WARM_UP = 1000;
const MEASURED = 3000;

const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const button = document.querySelector('button') as HTMLButtonElement;
const results = document.querySelector('tbody') as HTMLTableSectionElement;

/** The main thread's time in each frame of a span, and how long the span really was. */
async function run(engine: Engine, milliseconds: number): Promise<{ times: number[]; span: number }> {
  const times: number[] = [];
  const began = performance.now();
  while (performance.now() - began < milliseconds) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    engine.advance(1 / 60);
    times.push(performance.now() - start);
  }
  return { times: times.sort((a, b) => a - b), span: performance.now() - began };
}

async function measure(engine: Engine): Promise<void> {
  const count = Number((document.querySelector('select') as HTMLSelectElement).value);
  const gl = canvas.getContext('webgl2') as WebGL2RenderingContext;
  const device = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  document.querySelector('caption')?.replaceChildren(`${device}, at ${canvas.width}x${canvas.height}`);
  for (const [name, scene] of Object.entries(WORKLOADS)) {
    await engine.load(scene(count));
    // Frames then fall between steps, as in real time, so that interpolation is paid for.
    engine.advance(1 / 600);
    await run(engine, WARM_UP);
    const { times, span } = await run(engine, MEASURED);
    const fps = Math.round((1000 * times.length) / span);
    const row = results.insertRow();
    for (const cell of [
      name,
      count.toLocaleString('en'),
      times[times.length >> 1].toFixed(1),
      fps,
      engine.stats.drawCalls,
    ])
      row.insertCell().textContent = String(cell);
  }
}

/** Makes the page's button run every workload. */
export function offerBenchmark(): void {
  let engine: Engine | undefined;
  button.addEventListener('click', async () => {
    button.disabled = true;
    try {
      engine ??= createEngine({ canvas, antialias: false, powerPreference: 'high-performance' });
      await measure(engine);
    } catch (error) {
      document.querySelector('.notice')?.replaceChildren((error as Error).message);
    }
    button.disabled = false;
  });
}
