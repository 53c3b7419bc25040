import { viewOf } from '../page/window.js';

const BUTTONS =
  'button,a[href],summary,[type=checkbox],[type=button],[type=submit],[type=reset],[type=image],[type=file],[type=color]';

/** The keys that scroll a page, which are also those that move a slider, but for Space. */
const SCROLL_KEYS = /^(Arrow|Page|Home|End)/;

/** The element that a key or focus event is for, as far into shadow roots as can be seen: the open ones, and the canvas's own. */
export function targetOf(event: Event, canvas: Element): Element | undefined {
  let [target] = event.composedPath() as Element[];
  const roots: ShadowRoot[] = [];
  for (let root = canvas.getRootNode() as ShadowRoot; root.host; root = root.host.getRootNode() as ShadowRoot)
    roots.unshift(root);
  for (const root of roots) if (root.host === target) target = root.activeElement ?? target;
  // Not `instanceof`, which knows only this window's elements.
  return target.nodeType === 1 ? target : undefined;
}

/** Whether a focused element uses a key itself: a text field uses all, and a button or a slider a few. */
export function usesKey(target: Element, code: string): boolean {
  if (target.matches(BUTTONS)) return /^Space|Enter$/.test(code);
  if (target.matches('input[type=range]')) return SCROLL_KEYS.test(code);
  if (target.matches('input[type=radio]')) return /^(Arrow|Space)/.test(code);
  if ((target as HTMLElement).isContentEditable || target.matches('input,textarea,select')) return true;
  // A field in a closed shadow root cannot be seen, but the document knows whether the caret is in one.
  return target.matches(':focus:not(canvas)') && target.ownerDocument.queryCommandEnabled('insertText');
}

/** Whether an element has the focus but cannot take it, so that a control in its closed shadow root must have it. */
export function hidesControl(target: Element): boolean {
  return (target as HTMLElement).tabIndex < 0 && target.matches(':focus:not([tabindex])');
}

/** Whether a key would scroll the page around a frame that is given over to this canvas, as on a site that hosts games. */
export function scrollsOuterPage(canvas: Element, code: string): boolean {
  const view = viewOf(canvas);
  if (view.parent === view || !(code === 'Space' || SCROLL_KEYS.test(code))) return false;
  // Only a frame of the same origin knows its element. That may be a part of an ordinary page.
  const isGame = !view.frameElement || canvas.clientHeight >= view.innerHeight - 1;
  return isGame && view.document.documentElement.scrollHeight < view.innerHeight + 8;
}
