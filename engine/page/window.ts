/** A window with its globals. */
export type View = Window & typeof globalThis;

/** The window that an element is in. In a frame or a popup, that is not the one that the script runs in. */
export function viewOf(element: Element): View {
  return element.ownerDocument.defaultView ?? window;
}

/** The windows whose keys and gestures count for a canvas: its own, and the script's. */
export function viewsOf(canvas: HTMLCanvasElement | OffscreenCanvas): Set<View> {
  return new Set(['ownerDocument' in canvas ? viewOf(canvas) : window, window]);
}

/** The product of the CSS `zoom` of an element and of its ancestors. */
export function zoomOf(element: Element): number {
  if (element.currentCSSZoom) return element.currentCSSZoom;
  let zoom = 1;
  for (let at: Element | undefined = element; at; at = at.parentElement ?? (at.parentNode as ShadowRoot | null)?.host)
    zoom *= Number(getComputedStyle(at).zoom) || 1;
  return zoom;
}
