import type { MapReading } from '../base/map-reading.js';
import type { Project } from './project.js';
import type { LevelTilesets } from './tilesets.js';

/** What layers need of their level, with all of its images loaded. */
export interface LevelContext {
  readonly project: Project;
  readonly reading: MapReading;
  readonly tilesets: LevelTilesets;
  /** How many entities have been read. It numbers those from before LDtk 1.0, which have no iid. */
  entities: number;
}
