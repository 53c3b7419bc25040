import { checkKeys, checkNumber } from '../../base/checks.js';
import { WindhoverError } from '../../base/errors.js';

/**
 * Upper limits on what a file may contain. They are far above real use, and keep a damaged or hostile file from crashing
 * the page.
 */
export interface Limits {
  /** In any one file. */
  readonly fileBytes: number;
  /** Vertices, corners of faces, or keys of animation, in a whole model. */
  readonly elements: number;
  /** Entities that one copy of a model makes, and how deeply they nest. Also a map's objects, and an XML file's elements. */
  readonly nodes: number;
  readonly nodeDepth: number;
  /** Texels in one image, in all of a sheet's frames, or in all of a map's images. */
  readonly texels: number;
  /** Cells in all of a map's layers. */
  readonly tiles: number;
}

/** The limits that hold unless others are given. */
export const LIMITS: Limits = {
  fileBytes: 2 ** 29 - 24,
  elements: 2 ** 26,
  nodes: 2 ** 20,
  nodeDepth: 1024,
  texels: 2 ** 28,
  tiles: 2 ** 26,
};

/** What each limit counts. */
const UNITS: Readonly<Record<keyof Limits, string>> = {
  fileBytes: 'bytes',
  elements: 'vertices, face corners or animation keys',
  nodes: 'nodes and parts',
  nodeDepth: 'levels of nested nodes',
  texels: 'texels',
  tiles: 'cells',
};

/** Checks some limits, and fills in the rest. */
export function limitsOf(given: Partial<Limits> = {}): Limits {
  checkKeys('limits', given, Object.keys(LIMITS), 'limit');
  const entries = Object.entries(LIMITS).map(([key, fallback]) => {
    const value = given[key as keyof Limits] ?? fallback;
    return [key, value === Infinity ? value : checkNumber(`limits.${key}`, value, { min: 0 })];
  });
  return Object.fromEntries(entries);
}

/** Throws if a file asks for more than a limit allows. */
export function requireWithin(
  limits: Limits,
  key: keyof Limits,
  amount: number,
  name: string,
  unit: string = UNITS[key],
): void {
  if (amount <= limits[key]) return;
  throw new WindhoverError(
    'asset-limit',
    `${name} needs at least ${amount} ${unit}, and limits.${key} is ${limits[key]}. Raise that in the loader's options if the file is sound.`,
  );
}
