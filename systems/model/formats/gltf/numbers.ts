import type { GLTF } from '@gltf-transform/core';
import { describe } from '../../../../engine/base/errors.js';
import { malformed } from './container.js';

/** The properties that hold a quantity or a list of them. */
const QUANTITIES =
  /^(matrix|translation|rotation|scale|weights|offset|color|strength|intensity|range|alphaCutoff|aspectRatio|yfov|[xy]mag|znear|zfar|texCoord|mode|emissiveStrength|\w+Factor|\w+ConeAngle)$/;

/** Where null can only have been an infinity, which is what leaving it out means. */
const UNBOUNDED = ['range', 'zfar'];

const NODE_LENGTHS: Readonly<Record<string, number>> = { matrix: 16, translation: 3, rotation: 4, scale: 3 };

const isNumber = (value: unknown): boolean =>
  Number.isFinite(typeof value === 'string' && value ? Number(value) : value);

/** Checks the numbers in a file's JSON, which writes a NaN as null. Arithmetic would silently take that for 0. */
export function checkNumbers(json: GLTF.IGLTF, extensions: readonly string[], name: string): void {
  const lights = (json.extensions?.KHR_lights_punctual as { lights?: object[] } | undefined)?.lights;
  const kinds = { node: json.nodes, mesh: json.meshes, material: json.materials, camera: json.cameras, light: lights };
  for (const [kind, items] of Object.entries(kinds)) {
    for (const [index, item] of (items ?? []).entries()) {
      const given = (item as { name?: string }).name;
      const refuse = (problem: string): Error =>
        malformed(name, `${kind} ${index}${given ? ` ("${given}")` : ''} has ${problem}`);
      // A list, since a file may nest more deeply than calls can.
      const parts: object[] = [item];
      for (const part of parts) {
        for (const [key, value] of Object.entries(part)) {
          if (key === 'extras' || key === 'attributes' || (value === null && UNBOUNDED.includes(key))) continue;
          if (key === 'extensions') parts.push(...extensions.flatMap((known) => value?.[known] ?? []));
          else if (QUANTITIES.test(key)) {
            const numbers = [value].flat();
            const wrong = numbers.findIndex((number) => !isNumber(number));
            const cause =
              numbers[wrong] === null ? ' JSON writes a NaN or an infinity so: mend it where the file was made.' : '';
            if (wrong >= 0) throw refuse(`${describe(numbers[wrong])} in its ${key}, where a number belongs.${cause}`);
            if (kind === 'node' && numbers.length < NODE_LENGTHS[key])
              throw refuse(`${numbers.length} numbers in its ${key}, which needs ${NODE_LENGTHS[key]}.`);
          } else if (typeof value === 'object' && value) parts.push(value);
        }
      }
    }
  }
}
