import { type Bounds, createEngine, type Stats } from '../../index.js';
import { faultOf, type SceneModule, sceneOf } from './scene-module.js';

/** The frame to draw. */
export interface RenderRequest {
  readonly width: number;
  readonly height: number;
  /** Simulated seconds. */
  readonly time: number;
  readonly seed: number;
}

/** What `--json` prints. */
export interface RenderReport {
  readonly stats: Stats;
  readonly warnings: readonly string[];
  readonly model?: { readonly triangles: number; readonly bounds: Bounds };
}

/** A drawn frame, as base64. */
export interface Rendering {
  readonly png: string;
  readonly report: RenderReport;
}

/** What this page offers the command. */
export interface RenderPage {
  renderScene(request: RenderRequest): Promise<Rendering | ReturnType<typeof faultOf>>;
}

/** The page of `windhover render`. */
export function run(name: string, open: () => Promise<SceneModule>): void {
  const page: RenderPage = { renderScene: (request) => draw(name, open, request).catch(faultOf) };
  Object.assign(globalThis, page);
}

async function draw(
  name: string,
  open: () => Promise<SceneModule>,
  { width, height, time, seed }: RenderRequest,
): Promise<Rendering> {
  const module = await open();
  const scene = sceneOf(name, module);
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width, height }));
  // A background with alpha then gives a PNG with alpha.
  const engine = createEngine({
    canvas,
    pixelRatio: 1,
    storage: 'memory',
    transparent: true,
  });
  const gl = canvas.getContext('webgl2') as WebGL2RenderingContext;
  if (gl.drawingBufferWidth !== width || gl.drawingBufferHeight !== height) {
    throw new Error(
      `The browser cannot draw ${width}x${height} pixels, only ${gl.drawingBufferWidth}x${gl.drawingBufferHeight}.`,
    );
  }
  const warnings: string[] = [];
  engine.on('warning', (warning) => warnings.push(warning));
  await engine.load({ ...scene, background: scene.background ?? '#000000' }, { seed });
  await engine.advanceAsync(time);
  const png = canvas.toDataURL('image/png').split(',')[1];
  const glError = gl.getError();
  if (glError !== gl.NO_ERROR) throw new Error(`WebGL reported error 0x${glError.toString(16)} while drawing ${name}.`);
  const model = module.windhoverModel;
  return {
    png,
    report: {
      stats: engine.stats,
      warnings,
      ...(model && { model: { triangles: model.triangles, bounds: model.bounds } }),
    },
  };
}
