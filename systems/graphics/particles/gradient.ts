import { parseColor } from '../../../engine/math/color.js';
import { clearColor } from '../../render/renderer.js';

/** An Emitter's colours, as the shader takes them. */
export interface Gradient {
  readonly stops: readonly string[];
  /** Four premultiplied display values for each stop. */
  readonly colors: readonly number[];
  /** If only its alpha changes along it, the linear colour that it has throughout. */
  readonly hue: readonly number[] | undefined;
}

/** Stops that have at least a start and an end: a single one is both. */
export function withEnd<T>(stops: readonly T[]): readonly T[] {
  return stops.length === 1 ? [stops[0], stops[0]] : stops;
}

/** Works a gradient out from its CSS colours. */
export function gradientOf(stops: readonly string[]): Gradient {
  const colors = withEnd(stops).flatMap((css) => clearColor(css, true));
  // Premultiplied, a wholly transparent stop adds no colour of its own.
  const visible = stops.map((css) => parseColor('Emitter.color', css)).filter((color) => color[3] > 0);
  const [first = [0, 0, 0]] = visible;
  const isOneHue = visible.every(([r, g, b]) => r === first[0] && g === first[1] && b === first[2]);
  return { stops, colors, hue: isOneHue ? first.slice(0, 3).map((channel) => Math.max(channel, 0)) : undefined };
}
