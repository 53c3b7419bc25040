// Chromium 87's 2D canvas does not know oklch() and the other newer colour syntaxes that components take.
import { parseColor, toDisplay } from '../../../harness.js';

const NEWER_SYNTAX = /^\s*(oklch|oklab|hwb|color)\(/i;

/** Where the browser lacks them, has the 2D canvas convert them to rgba(). */
export function shimCanvasColors(): void {
  if (CSS.supports('color', 'oklch(0 0 0)')) return;
  const { addColorStop } = CanvasGradient.prototype;
  CanvasGradient.prototype.addColorStop = function (this: CanvasGradient, offset: number, color: string): void {
    addColorStop.call(this, offset, toRgba(color));
  };
  for (const context of [CanvasRenderingContext2D, globalThis.OffscreenCanvasRenderingContext2D]) {
    for (const name of context ? ['fillStyle', 'strokeStyle', 'shadowColor'] : []) {
      const { set } = Object.getOwnPropertyDescriptor(context.prototype, name) ?? {};
      Object.defineProperty(context.prototype, name, {
        set(style: unknown): void {
          set?.call(this, toRgba(style));
        },
      });
    }
  }
}

/** Gradients, patterns and what does not parse are left for the canvas to judge. */
function toRgba<Style>(style: Style): Style | string {
  if (typeof style !== 'string' || !NEWER_SYNTAX.test(style)) return style;
  try {
    const [r, g, b, alpha] = parseColor('A colour', style);
    return `rgba(${[r, g, b].map((linear) => Math.round(255 * toDisplay(linear)))},${alpha})`;
  } catch {
    return style;
  }
}
