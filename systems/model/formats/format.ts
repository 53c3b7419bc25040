import type { LoadedFile } from '../../../engine/assets/loading/files.js';
import type { AssetOptions } from '../../../engine/assets/loading/load-asset.js';
import type { ModelSource } from '../../../engine/assets/model.js';

/** How to load a model. */
export interface ModelOptions extends AssetOptions {
  /** For glTF with Draco: the module that `createDecoderModule()` of the draco3dgltf package gives. */
  readonly draco?: object;
  /** Other origins, such as 'https://example.com', that a glTF file may fetch its buffers and images from. */
  readonly allowOrigins?: readonly string[];
}

/** A model format that can be read. Each has a folder here, and a line in table.ts. */
export interface ModelFormat {
  /** In lower case, with no dot. */
  readonly extensions: readonly string[];
  /** Whether a file's content proves that it is in this format. */
  hasSignature?(bytes: Uint8Array): boolean;
  /** Throws `asset-format` for a broken file, naming the location and the likely cause. */
  read(file: LoadedFile, options: ModelOptions): Promise<ModelSource>;
}
