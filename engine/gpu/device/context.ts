import { WindhoverError } from '../../base/errors.js';

type Canvas = HTMLCanvasElement | OffscreenCanvas;

/**
 * A page may have about 16 contexts, and the browser makes room by taking the one drawn least lately: a sleeping engine's. So
 * beyond this many, the contexts of disposed engines are given up. The latest stay, since a canvas is often used again at once.
 */
const KEPT = 3;

const retired: WeakRef<WebGL2RenderingContext>[] = [];
const givenUp = new WeakMap<WebGL2RenderingContext, () => void>();

/** A canvas's WebGL2 context. One that was given up is lost at first, and comes back as any lost context does. */
export function openContext(canvas: Canvas, powerPreference: WebGLPowerPreference): WebGL2RenderingContext {
  let reason = '';
  const onFailure = (event: Event): void => {
    reason = (event as WebGLContextEvent).statusMessage;
  };
  canvas.addEventListener?.('webglcontextcreationerror', onFailure);
  // An opaque canvas keeps its alpha channel, at 1: some systems emulate the lack of one, at a cost.
  const gl = canvas.getContext('webgl2', {
    alpha: true,
    antialias: false,
    depth: true,
    premultipliedAlpha: true,
    powerPreference,
  }) as WebGL2RenderingContext | null;
  canvas.removeEventListener?.('webglcontextcreationerror', onFailure);
  if (!gl) {
    throw new WindhoverError(
      'no-webgl2',
      `WebGL2 is not available on this canvas${reason ? ` (${reason})` : ''}. Windhover needs a browser with WebGL2 and hardware acceleration turned on, and a canvas that has no other kind of context.`,
    );
  }
  const place = retired.findIndex((other) => other.deref() === gl);
  if (place >= 0) retired.splice(place, 1);
  givenUp.get(gl)?.();
  givenUp.delete(gl);
  return gl;
}

/** Says that no engine uses a context any more. */
export function retireContext(gl: WebGL2RenderingContext): void {
  retired.push(new WeakRef(gl));
  const oldest = retired.length > KEPT ? retired.shift()?.deref() : undefined;
  const losing = oldest?.getExtension('WEBGL_lose_context');
  if (!oldest || !losing) return;
  // It can be restored only after its loss has been announced, and that event prevented.
  const announced = new Promise((resolve) =>
    oldest.canvas.addEventListener('webglcontextlost', (event) => resolve(event.preventDefault()), { once: true }),
  );
  givenUp.set(oldest, () => void announced.then(() => setTimeout(() => losing.restoreContext())));
  losing.loseContext();
}
