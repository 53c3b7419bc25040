import { createGeometry } from '../../../../engine/assets/geometry/geometry.js';
import { type LoadedFile, parseSliced } from '../../../../engine/assets/loading/files.js';
import { ModelSource, PLAIN_MATERIAL } from '../../../../engine/assets/model.js';
import type { ModelFormat } from '../format.js';
import { parseStl, stlForm } from './parse.js';

/** STL, binary or text. */
export const stl: ModelFormat = {
  extensions: ['stl'],
  hasSignature: (bytes) => stlForm(bytes) !== undefined,
  read: readStl,
};

async function readStl(file: LoadedFile): Promise<ModelSource> {
  const solids = await parseSliced(file, parseStl(file.bytes, file.name, file.reading.limits));
  const parts = solids.map(({ name, positions, origin }) => ({
    name,
    position: origin,
    geometry: createGeometry({ positions }),
    material: PLAIN_MATERIAL,
  }));
  return new ModelSource(parts, []);
}
