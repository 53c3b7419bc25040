import type { Document, GLTF } from '@gltf-transform/core';
import {
  addressOf,
  assertNotHtml,
  cancelled,
  fetchFile,
  type LoadedFile,
  percentDecoded,
} from '../../../../engine/assets/loading/files.js';
import { invalid, messageOf, WindhoverError } from '../../../../engine/base/errors.js';
import { malformed, openContainer } from './container.js';
import type * as Library from './library.js';
import { checkNumbers } from './numbers.js';
import { checkData, checkNodes } from './validation.js';

/** The options of `loadModel` that are for glTF. */
export interface GltfOptions {
  readonly draco?: object;
  readonly allowOrigins?: readonly string[];
}

const EXTENSIONS = [
  'EXTMeshGPUInstancing',
  'EXTMeshoptCompression',
  'EXTTextureWebP',
  'KHRLightsPunctual',
  'KHRMaterialsEmissiveStrength',
  'KHRMaterialsUnlit',
  'KHRMeshQuantization',
  'KHRTextureTransform',
] as const;

/** Reads a glTF file and all that it names. An image that is missing is a warning, and is left empty. */
export async function readDocument(
  library: typeof Library,
  file: LoadedFile,
  { draco, allowOrigins = [] }: GltfOptions,
  warnings: Set<string>,
): Promise<Document> {
  const { EXTMeshoptCompression, GLB_BUFFER, KHRDracoMeshCompression, Logger, WebIO } = library;
  const { name, reading } = file;
  if (!Array.isArray(allowOrigins)) throw invalid('allowOrigins', 'a list of origins', allowOrigins);
  const { json, binary } = openContainer(file.bytes, name);
  const extensions = [...EXTENSIONS.map((key) => library[key]), ...(draco ? [KHRDracoMeshCompression] : [])];
  const supported = extensions.map(({ EXTENSION_NAME }): string => EXTENSION_NAME);
  const used = checkExtensions(json, supported, name, warnings);
  checkNumbers(json, supported, name);
  checkNodes(json, reading.limits, name);

  const fetched = new Map<string, Promise<LoadedFile>>();
  const fetchOnce = (uri: string): Promise<LoadedFile> => {
    fetched.set(uri, fetched.get(uri) ?? fetchUri(file, uri, allowOrigins));
    return fetched.get(uri) as Promise<LoadedFile>;
  };
  const resources: Record<string, Uint8Array<ArrayBuffer>> = binary ? { [GLB_BUFFER]: aligned(binary) } : {};
  const buffers = (json.buffers ?? []).map(async (buffer, index) => {
    if (buffer.uri === undefined) return index === 0 ? binary?.length : undefined;
    const sideFile = await fetchOnce(buffer.uri);
    assertNotHtml(sideFile, 'a buffer');
    buffer.uri = `buffer-${index}`;
    resources[buffer.uri] = aligned(sideFile.bytes);
    return sideFile.bytes.length;
  });
  const images = (json.images ?? []).map(async (image, index) => {
    const { uri } = image;
    image.name = uri && !uri.startsWith('data:') ? percentDecoded(uri) : image.name || `image ${index}`;
    if (uri === undefined) return;
    image.uri = `image-${index}`;
    resources[image.uri] = await fetchOnce(uri).then(
      ({ bytes }) => bytes,
      (error: WindhoverError) => {
        if (error.code !== 'asset-fetch') throw error;
        warnings.add(`${name}: ${messageOf(error)} The material is drawn without it.`);
        return new Uint8Array(0);
      },
    );
  });
  const [lengths] = await Promise.all([Promise.all(buffers), Promise.all(images)]);
  if (reading.signal.aborted) throw cancelled(name, reading.signal);
  checkData(json, lengths, reading.limits, name);
  fillDefaults(json);

  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(extensions);
  io.registerDependencies({ 'draco3d.decoder': await draco });
  if (used.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
  return io.readJSON({ json, resources });
}

/** Where the library's defaults are not the format's. */
function fillDefaults({ accessors = [], cameras = [] }: GLTF.IGLTF): void {
  for (const { sparse } of accessors)
    for (const part of sparse ? [sparse.indices, sparse.values] : []) part.byteOffset ??= 0;
  // The format's is infinite.
  for (const { perspective } of cameras) if (perspective) perspective.zfar ??= 1e6;
}

/** Returns the extensions that it uses. Some exporters list one as required and forget to list it as used. */
function checkExtensions(
  json: GLTF.IGLTF,
  supported: readonly string[],
  name: string,
  warnings: Set<string>,
): string[] {
  const { extensionsUsed = [], extensionsRequired = [] } = json;
  json.extensionsUsed = [...new Set([...extensionsUsed, ...extensionsRequired])];
  for (const extension of json.extensionsUsed.filter((one) => !supported.includes(one))) {
    const isDraco = extension === 'KHR_draco_mesh_compression';
    const reason = isDraco ? 'which needs the "draco" option of loadModel' : 'which is not supported';
    if (extensionsRequired.includes(extension)) throw malformed(name, `it requires ${extension}, ${reason}.`);
    warnings.add(`${name}: it uses ${extension}, ${reason}, and is drawn without it.`);
  }
  return json.extensionsUsed;
}

async function fetchUri(file: LoadedFile, uri: string, allowOrigins: readonly string[]): Promise<LoadedFile> {
  if (!/^(data|https?):/i.test(uri)) return file.sideFile(percentDecoded(uri));
  const address = addressOf(uri);
  const { origin, protocol } = address.url;
  if (protocol === 'data:' || origin === file.origin || allowOrigins.includes(origin))
    return fetchFile(address, file.reading);
  throw new WindhoverError(
    'asset-fetch',
    `Cannot load ${uri}: it is on another origin. To allow that, give allowOrigins: ['${origin}'].`,
  );
}

/** Typed arrays can start only at a multiple of their size, and a Buffer from Node may start anywhere. */
function aligned(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  return bytes.byteOffset % 4 === 0
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)
    : new Uint8Array(bytes);
}
