import type { LoadedFile } from '../../../../engine/assets/loading/files.js';
import type { MapImages } from '../base/images.js';
import type { MapReading } from '../base/map-reading.js';

/** A map, a tileset or a template: the file that its paths start from, and the map that it is read for. */
export interface TiledFile {
  readonly file: LoadedFile;
  readonly reading: MapReading;
  readonly images: MapImages;
}
