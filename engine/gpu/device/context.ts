import { WindhoverError } from '../../base/errors.js';

type Canvas = HTMLCanvasElement | OffscreenCanvas;

/**
 * A page may have about 16 contexts, and the browser makes room by evicting the least recently drawn: a sleeping engine's.
 * So beyond this many, the contexts of disposed engines are lost on purpose. The latest stay, since a canvas is often
 * reused at once.
 */
const MAX_RETIRED = 3;

const retired: WeakRef<WebGL2RenderingContext>[] = [];
const restorers = new WeakMap<WebGL2RenderingContext, () => void>();

/** A canvas's WebGL2 context. One that `retireContext` dropped is lost at first, and is restored as any lost context is. */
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
  const index = retired.findIndex((other) => other.deref() === gl);
  if (index >= 0) retired.splice(index, 1);
  restorers.get(gl)?.();
  restorers.delete(gl);
  return gl;
}

/** Marks a context as no longer used by any engine. */
export function retireContext(gl: WebGL2RenderingContext): void {
  retired.push(new WeakRef(gl));
  const oldest = retired.length > MAX_RETIRED ? retired.shift()?.deref() : undefined;
  const extension = oldest?.getExtension('WEBGL_lose_context');
  if (!oldest || !extension) return;
  // It can be restored only after its loss event has fired, and been default-prevented.
  const lostEvent = new Promise((resolve) =>
    oldest.canvas.addEventListener('webglcontextlost', (event) => resolve(event.preventDefault()), { once: true }),
  );
  restorers.set(oldest, () => void lostEvent.then(() => setTimeout(() => extension.restoreContext())));
  extension.loseContext();
}
