import type { GLTF } from '@gltf-transform/core';
import { parseJson } from '../../../../engine/assets/loading/json.js';
import { WindhoverError } from '../../../../engine/base/errors.js';

/** A glTF file's JSON, and the binary chunk of a GLB. */
export interface Container {
  readonly json: GLTF.IGLTF;
  readonly binary: Uint8Array<ArrayBuffer> | undefined;
}

const MAGIC = 0x46546c67;
const CHUNKS = { json: 0x4e4f534a, binary: 0x004e4942 };

/** The error for a file that breaks the format. */
export function malformed(name: string, problem: string): WindhoverError {
  return new WindhoverError('asset-format', `${name}: ${problem}`);
}

/** Opens a .gltf or a .glb file. */
export function openContainer(bytes: Uint8Array<ArrayBuffer>, name: string): Container {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = new Map<number, Uint8Array<ArrayBuffer>>();
  const isBinary = bytes.length >= 4 && view.getUint32(0, true) === MAGIC;
  if (isBinary) {
    const length = bytes.length < 20 ? 20 : view.getUint32(8, true);
    if (length > bytes.length)
      throw malformed(name, `it claims ${length} bytes, but holds ${bytes.length}. It may be cut short.`);
    if (view.getUint32(4, true) !== 2)
      throw malformed(name, `it is a version ${view.getUint32(4, true)} GLB. Export it as glTF 2.0.`);
    for (let at = 12; at + 8 <= length; at += 8 + view.getUint32(at, true)) {
      const [end, type] = [at + 8 + view.getUint32(at, true), view.getUint32(at + 4, true)];
      if (end > length) throw malformed(name, 'a chunk reaches past its end. It may be cut short.');
      if (!chunks.has(type)) chunks.set(type, bytes.subarray(at + 8, end));
    }
  }
  let text = isBinary ? (chunks.get(CHUNKS.json) ?? bytes.subarray(0, 0)) : bytes;
  // Some exporters pad the chunk with zeros, and not with spaces.
  while (isBinary && text.at(-1) === 0) text = text.subarray(0, -1);
  const json = parseJson(text, name) as GLTF.IGLTF;
  const version = json?.asset?.version;
  if (version === undefined) throw malformed(name, 'it is JSON, but not glTF: it has no "asset" with a "version".');
  if (!/^2(\.\d+)?$/.test(String(version))) throw malformed(name, `it is glTF ${version}. Export it as glTF 2.0.`);
  json.asset.version = '2.0';
  return { json, binary: chunks.get(CHUNKS.binary) };
}
