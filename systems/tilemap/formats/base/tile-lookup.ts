import type { ImageData, TileData } from '../../data/map-data.js';

/** The largest width or height of a tile or an image, in pixels. */
export const MAX_PIXELS = 2 ** 20;

/** Tiles of one size, in rows on one image. */
export interface Sheet {
  readonly image: ImageData | null;
  readonly width: number;
  readonly height: number;
  readonly margin: number;
  readonly spacing: number;
  readonly columns: number;
  readonly count: number;
}

/** What a tile has unless its tileset says more. */
export const PLAIN_TILE: Omit<TileData, 'image' | 'rect'> = { class: '', properties: {}, shapes: [], animation: [] };

/** A sheet's tile, with nothing but its image. */
export function sheetTile({ image, width, height, margin, spacing, columns, count }: Sheet, id: number): TileData {
  const x = margin + (id % columns) * (width + spacing);
  const y = margin + Math.floor(id / columns) * (height + spacing);
  return { ...PLAIN_TILE, image: id < count ? image : null, rect: { x, y, width, height } };
}

/** A tileset's `tile`. It is made here, where the closure can hold nothing of the file. */
export function tileLookup(
  described: ReadonlyMap<number, TileData>,
  sheet?: Sheet,
): (id: number) => TileData | undefined {
  return (id) =>
    described.get(id) ??
    (sheet && Number.isInteger(id) && id >= 0 && id < sheet.count ? sheetTile(sheet, id) : undefined);
}
