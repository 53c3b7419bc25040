// What the command and the test kit need of the engine beyond its public API. It is not an entry of the package.

export { percentDecoded } from './engine/assets/loading/files.js';
export { resolveIgnoringCase } from './engine/assets/loading/ignore-case.js';
export { isMissingFile } from './engine/assets/model.js';
export { checkBoolean, checkFunction, checkKeys, checkNumber, editDistance } from './engine/base/checks.js';
export { describe, invalid, messageOf } from './engine/base/errors.js';
export { nextTask } from './engine/base/tasks.js';
export type { EngineCore } from './engine/core/engine.js';
export { Owner, type Simulation } from './engine/core/simulation.js';
export type { Table } from './engine/ecs/table.js';
export { parseColor } from './engine/math/color.js';
export { toDisplay } from './engine/math/srgb.js';
export { AssetLoads } from './engine/replay/asset-loads.js';
export {
  checkHappening,
  checkReplay,
  formatReplay,
  type Happening,
  type Hashes,
  parseReplay,
  type Replay,
  type ReplayEvent,
} from './engine/replay/format.js';
export { firstDifference, hashWorld } from './engine/replay/hash.js';
export { Player } from './engine/replay/player.js';
export { Recorder } from './engine/replay/recorder.js';
export { usable, withDefaults } from './engine/world/settings.js';
export { splitReasons } from './systems/batching/reasons.js';
export { cameraView } from './systems/camera/live-view.js';
export { localBounds } from './systems/drawables/bounds.js';
export { modelExtensions } from './systems/model/formats/table.js';
export { unsupportedByExtension, unsupportedMessage } from './systems/model/formats/unsupported.js';
export { Rendering } from './systems/render/renderer.js';
export { type Rect, union } from './systems/tilemap/data/grid.js';
export { TILE_MAP_EXTENSIONS } from './systems/tilemap/formats/table.js';
export type { MapSource } from './systems/tilemap/source/map-source.js';
export { pictureBox } from './systems/tilemap/source/picture-box.js';
export { Space } from './systems/transform/world-space.js';
export {
  byHostKey,
  LIVELY_DEFAULT,
  LIVELY_EXTENSIONS,
  toLively,
  toWallpaperEngine,
} from './systems/wallpaper/hosts/controls.js';
export { showError } from './systems/wallpaper/shell/error-panel.js';
export { powerSettings } from './systems/wallpaper/shell/power.js';
export { Installed } from './systems/wallpaper/state.js';
