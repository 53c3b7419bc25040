import { viewOf } from './window.js';

const ATTRIBUTE = 'data-windhover';

/**
 * A canvas with no CSS size is laid out at its pixel size, so setting that from the layout would grow it without end. Size
 * containment makes layout go on using the size that the page gave. It is set by a rule of no specificity, which leaves the
 * page's own rules in force and outlasts a rewrite of the style attribute.
 */
export class LayoutPin {
  private readonly element: HTMLCanvasElement;
  private sheet: CSSStyleSheet | undefined;
  private root: Document | ShadowRoot | null = null;
  private name = '';

  constructor(element: HTMLCanvasElement) {
    this.element = element;
  }

  /** Pins a canvas that is in a page, unless that still holds. */
  hold(width: number, height: number): void {
    const { element, sheet } = this;
    const root = element.getRootNode() as Document | ShadowRoot;
    if (!root.adoptedStyleSheets || !element.ownerDocument.defaultView) return;
    if (sheet && root.adoptedStyleSheets.includes(sheet) && element.getAttribute(ATTRIBUTE) === this.name) return;
    this.release();
    const { contain = '', aspectRatio = '' } = getComputedStyle(element);
    const others = /strict|content/.test(contain) ? 'layout paint style' : contain.replace(/none|(inline-)?size/, '');
    const ratio = aspectRatio.startsWith('auto') ? `auto ${width} / ${height}` : '';
    // Canvases that are pinned alike share a name, and their rules are then the same.
    this.name = `${width} ${height} ${others} ${ratio}`.trim();
    const selector = `[${ATTRIBUTE}="${this.name}"]`;
    // A document adopts only a sheet that its own window made.
    this.sheet = new (viewOf(element).CSSStyleSheet)();
    this.sheet.replaceSync(`${CSS.supports('selector(:where(a))') ? `:where(${selector})` : selector} {
      contain: size ${others} !important; contain-intrinsic-size: ${width}px ${height}px; aspect-ratio: ${ratio};
    }`);
    element.setAttribute(ATTRIBUTE, this.name);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, this.sheet];
    this.root = root;
  }

  release(): void {
    this.element.removeAttribute(ATTRIBUTE);
    if (this.root) this.root.adoptedStyleSheets = this.root.adoptedStyleSheets.filter((other) => other !== this.sheet);
    this.root = null;
  }
}
