import type { Vec2 } from '../../../engine/math/vectors.js';
import { type Rect, union } from '../data/grid.js';
import type { LayerData } from '../data/map-data.js';
import type { MapSource } from './map-source.js';

/** The part of a map that its editor exports as an image, in pixels with +y down. Tiled makes room for layers' offsets. */
export function pictureBox({ box, data }: MapSource): Rect {
  if (data.size) return box;
  const boxesOf = (layer: LayerData, outer: Vec2): Rect[] => {
    const [x, y] = [outer[0] + layer.offset[0], outer[1] + layer.offset[1]];
    if (layer.kind === 'group') return layer.layers.flatMap((member) => boxesOf(member, [x, y]));
    return [Math.floor, Math.ceil].map((round) => ({ ...box, x: box.x + round(x), y: box.y + round(y) }));
  };
  return data.layers.flatMap((layer) => boxesOf(layer, [0, 0])).reduce(union, box);
}
