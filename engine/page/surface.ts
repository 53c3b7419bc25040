import { LayoutPin } from './layout-pin.js';
import { viewOf, zoomOf } from './window.js';

/** The canvas's size in CSS pixels, and its drawn pixels per CSS pixel. */
export interface Viewport {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

/** Limits on how many pixels a canvas gets. They may be changed, and take effect at the next `measure`. */
export interface Resolution {
  readonly pixelRatio: number | undefined;
  maxPixels: number;
  renderScale: number;
}

/** Keeps a canvas's pixels in step with its CSS size and the device's pixel ratio. */
export class Surface {
  /** In CSS pixels. The object stays the same, and its values follow the canvas. */
  readonly viewport = { width: 0, height: 0, pixelRatio: 1 };
  /** The pixels to draw; 0 while the canvas has no area. */
  width = 0;
  height = 0;
  /** The longest side that the device can draw. */
  maxSide = Infinity;
  /** If set, this stands in for the canvas's CSS size and the device's ratio. */
  fixed: Viewport | null = null;
  private readonly canvas: HTMLCanvasElement | OffscreenCanvas;
  private readonly element: HTMLCanvasElement | null;
  private readonly options: Resolution;
  private readonly onResize: () => void;
  private readonly observer: ResizeObserver | undefined;
  private readonly attributes: MutationObserver | undefined;
  private readonly pin: LayoutPin | undefined;
  private ratioQuery: MediaQueryList | undefined;
  /** The width and height that the page gave the canvas, and those that were last set here. */
  private natural: [number, number];
  private applied: [number, number];
  private lastSizeKey = '';
  private devicePixels: ResizeObserverSize | undefined;

  constructor(canvas: HTMLCanvasElement | OffscreenCanvas, options: Resolution, onResize: () => void) {
    this.canvas = canvas;
    this.element = 'ownerDocument' in canvas ? canvas : null;
    this.options = options;
    this.onResize = onResize;
    this.natural = [canvas.width, canvas.height];
    this.applied = [canvas.width, canvas.height];
    if (!this.element) return;
    this.pin = new LayoutPin(this.element);
    this.attributes = new MutationObserver((records) => this.measure(records));
    this.attributes.observe(this.element, { attributeFilter: ['width', 'height'] });
    this.observer = new (viewOf(this.element).ResizeObserver)(([entry]) => {
      this.devicePixels = entry.devicePixelContentBoxSize?.[0];
      this.measure();
    });
    this.observer.observe(this.element);
    this.watchRatio();
  }

  /** Reads the canvas's size now, and reports a change. This forces layout, so real time leaves it to the observers. */
  measure(records?: MutationRecord[]): void {
    // Setting a canvas's size clears it, so that is reported even if the size is the same.
    const cleared = this.adoptSizeSetByPage(records);
    if (this.read() || cleared) this.onResize();
  }

  /** `measure` for manually run frames. It checks the rounded size first, to avoid a style computation. */
  poll(): void {
    const { element } = this;
    const sizeKey = `${element?.clientWidth} ${element?.clientHeight} ${element?.currentCSSZoom} ${element && viewOf(element).devicePixelRatio}`;
    if (sizeKey === this.lastSizeKey) return;
    this.lastSizeKey = sizeKey;
    this.measure();
  }

  /** As `measure`, but returns whether the size changed instead of reporting it. */
  read(): boolean {
    const { viewport, options, fixed } = this;
    const laidOut = this.element?.isConnected && !fixed ? this.element : null;
    if (laidOut) this.pin?.hold(...this.natural);
    const [cssWidth, cssHeight] = laidOut ? contentSize(laidOut) : fixed ? [fixed.width, fixed.height] : this.natural;
    const native = laidOut ? viewOf(laidOut).devicePixelRatio * zoomOf(laidOut) : 1;
    const wanted = fixed?.pixelRatio ?? options.pixelRatio ?? native;
    const budget = Math.sqrt(options.maxPixels / (cssWidth * cssHeight));
    const ratio = Math.min(wanted, budget, this.maxSide / Math.max(cssWidth, cssHeight)) * options.renderScale;
    const pixels = (css: number, exact = Number.NaN): number => {
      if (cssWidth * cssHeight === 0) return 0;
      // Layout snaps to device pixels by position as well as size, and only the observer knows which way it went.
      const snapped = laidOut && ratio === native && Math.abs(exact - css * ratio) < 1 ? exact : css * ratio;
      return Math.max(1, ratio < wanted ? Math.floor(snapped + 1e-6) : Math.round(snapped));
    };
    const width = pixels(cssWidth, this.devicePixels?.inlineSize);
    const height = pixels(cssHeight, this.devicePixels?.blockSize);
    const sameSize = width === this.width && height === this.height;
    if (sameSize && cssWidth === viewport.width && cssHeight === viewport.height) return false;
    this.width = width;
    this.height = height;
    Object.assign(viewport, { width: cssWidth, height: cssHeight, pixelRatio: ratio });
    return true;
  }

  /** Resizes the canvas's drawing buffer. That clears it, so it waits until just before a frame is drawn. */
  apply(): void {
    const { canvas } = this;
    if (this.adoptSizeSetByPage() && this.read()) this.onResize();
    if (this.width === 0 || (canvas.width === this.width && canvas.height === this.height)) return;
    this.resize(this.width, this.height);
  }

  /** Leaves the canvas as the page made it. */
  dispose(): void {
    this.observer?.disconnect();
    this.ratioQuery?.removeEventListener('change', this.onRatioChange);
    this.adoptSizeSetByPage();
    this.attributes?.disconnect();
    this.pin?.release();
    if (this.applied.some((side, i) => side !== this.natural[i])) this.resize(...this.natural);
  }

  private resize(width: number, height: number): void {
    this.canvas.width = width;
    this.canvas.height = height;
    this.applied = [width, height];
    this.attributes?.takeRecords();
  }

  /** Returns whether the page has set the canvas's width or height. */
  private adoptSizeSetByPage(records: MutationRecord[] = this.attributes?.takeRecords() ?? []): boolean {
    const { canvas, applied } = this;
    if (records.length === 0 && canvas.width === applied[0] && canvas.height === applied[1]) return false;
    let adopted = false;
    for (const [i, side] of (['width', 'height'] as const).entries()) {
      if (this.canvas[side] === this.applied[i] && !records.some(({ attributeName }) => attributeName === side))
        continue;
      this.natural[i] = this.applied[i] = this.canvas[side];
      this.pin?.release();
      adopted = true;
    }
    return adopted;
  }

  /** A media query matches one ratio, so each change needs a new one. */
  private watchRatio(): void {
    const view = viewOf(this.element as Element);
    this.ratioQuery = view.matchMedia(`(resolution: ${view.devicePixelRatio}dppx)`);
    this.ratioQuery.addEventListener('change', this.onRatioChange, { once: true });
  }

  private readonly onRatioChange = (): void => {
    this.watchRatio();
    this.measure();
  };
}

/** The content box in CSS pixels, unrounded and before any CSS transform. */
function contentSize(element: HTMLElement): [number, number] {
  if (element.getClientRects().length === 0) return [0, 0];
  const style = getComputedStyle(element);
  const length = (name: string): number => Number.parseFloat(style.getPropertyValue(name)) || 0;
  const inset = (side: string): number =>
    style.boxSizing === 'border-box' ? length(`padding-${side}`) + length(`border-${side}-width`) : 0;
  return [
    Math.max(0, length('width') - inset('left') - inset('right')),
    Math.max(0, length('height') - inset('top') - inset('bottom')),
  ];
}

/** The resolution that an engine starts with. */
export function resolutionOf({ pixelRatio, maxPixels = Infinity }: Partial<Resolution>): Resolution {
  return { pixelRatio, maxPixels, renderScale: 1 };
}
