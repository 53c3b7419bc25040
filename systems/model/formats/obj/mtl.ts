import { decodeText } from '../../../../engine/assets/loading/text.js';
import type { Vec2, Vec3 } from '../../../../engine/math/vectors.js';
import { StatementReader } from '../statement-reader.js';

/** A texture statement. */
export interface MtlMap {
  path: string;
  scale: Vec2;
  offset: Vec2;
  clamp: boolean;
}

/** What is read of one material. */
export interface MtlMaterial {
  /** `Kd`, taken to be sRGB. */
  diffuse?: Vec3;
  opacity?: number;
  /** `illum 0`: colour with no lighting. */
  unlit?: boolean;
  diffuseMap?: MtlMap;
  alphaMap?: MtlMap;
}

/** The materials of an MTL file by name, and the statements that could not be read. */
export interface MtlFile {
  readonly materials: ReadonlyMap<string, MtlMaterial>;
  readonly warnings: readonly string[];
}

/** A texture option and its values: one word, or up to three numbers. Options may stand before or after the name. */
const NUMBER = String.raw`[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?(?=\s|$)`;
const OPTION = new RegExp(
  String.raw`(?:^|\s)-(?:(blendu|blendv|bm|boost|cc|clamp|colorspace|imfchan|texres|type)\s+(\S+)|(mm|o|s|t)((?:\s+${NUMBER}){1,3}))`,
  'gi',
);

/** Parses a Wavefront MTL file. It never fails: a bad statement is a warning. */
export function parseMtl(bytes: Uint8Array, name: string): MtlFile {
  const reader = new StatementReader(decodeText(bytes));
  const materials = new Map<string, MtlMaterial>();
  const warnings: string[] = [];
  let material: MtlMaterial = {};
  let hasDissolve = false;

  const number = (keyword: string): number | undefined => {
    const value = reader.number();
    if (Number.isFinite(Math.fround(value))) return Math.max(0, value);
    warnings.push(
      `${name}:${reader.line}: ${keyword} needs a number, but has "${reader.word()}". The statement is ignored.`,
    );
    return undefined;
  };

  for (let keyword = reader.next(); keyword !== ''; keyword = reader.next()) {
    switch (keyword.toLowerCase()) {
      case 'newmtl':
        material = {};
        hasDissolve = false;
        materials.set(reader.rest(), material);
        break;
      case 'kd': {
        // One value stands for a grey.
        const red = number(keyword);
        const green = red !== undefined && reader.more() ? number(keyword) : red;
        const blue = green !== undefined && reader.more() ? number(keyword) : green;
        if (red === undefined || green === undefined || blue === undefined) break;
        // A little over 1 is an over-bright colour; far over, it is bytes.
        const full = Math.max(red, green, blue) > 8 ? 255 : 1;
        material.diffuse = [red, green, blue].map((channel) => Math.min(channel / full, 1)) as Vec3;
        break;
      }
      case 'd': {
        if (reader.more() && reader.take(45)) reader.word(); // -halo
        const dissolve = number(keyword);
        if (dissolve === undefined) break;
        material.opacity = Math.min(1, dissolve);
        hasDissolve = true;
        break;
      }
      case 'tr': {
        // Some exporters write Tr as opacity. No one means a wholly invisible material, so "Tr 1" is taken that way.
        const transparency = number(keyword);
        if (transparency !== undefined && !hasDissolve) material.opacity = transparency < 1 ? 1 - transparency : 1;
        break;
      }
      case 'illum':
        material.unlit = reader.number() === 0;
        break;
      case 'map_kd':
        material.diffuseMap = parseMap(reader.rest());
        break;
      case 'map_d':
        material.alphaMap = parseMap(reader.rest());
        break;
    }
  }
  return { materials, warnings };
}

function parseMap(statement: string): MtlMap | undefined {
  const map: MtlMap = { path: '', scale: [1, 1], offset: [0, 0], clamp: false };
  const path = statement.replace(OPTION, (_, flag?: string, word?: string, vector?: string, numbers?: string) => {
    const values =
      numbers
        ?.trim()
        .split(/\s+/)
        .map((text) => Number(text.replace(',', '.'))) ?? [];
    if (flag?.toLowerCase() === 'clamp') map.clamp = word?.toLowerCase() === 'on';
    if (vector?.toLowerCase() === 's') map.scale = [values[0], values[1] ?? 1];
    if (vector?.toLowerCase() === 'o') map.offset = [values[0], values[1] ?? 0];
    return '';
  });
  map.path = path.trim().replace(/^"(.*)"$/, '$1');
  return map.path === '' ? undefined : map;
}
