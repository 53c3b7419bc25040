import { assertNotHtml, type LoadedFile } from '../../../../engine/assets/loading/files.js';
import { parseJson } from '../../../../engine/assets/loading/json.js';
import { childrenOf, parseXml, type XmlElement, type XmlFile } from '../../../../engine/assets/loading/xml.js';
import { describe, WindhoverError } from '../../../../engine/base/errors.js';
import { Fields, jsonFields } from '../base/fields.js';

/** Parses XML or JSON. XML is rearranged as Tiled's JSON, with its root's name as `type`, so one reader serves both. */
export function parseDocument(file: LoadedFile, wanted: string): Fields {
  const { name, bytes, reading } = file;
  assertNotHtml(file, wanted);
  // Past white space and any byte order mark, in any of the encodings.
  const first = String.fromCharCode(bytes.find((byte) => byte > 0x20 && byte < 0x80) ?? 0x7b);
  if (first === '{' || first === '[') return jsonFields(parseJson(bytes, name), name);
  if (first !== '<') throw new WindhoverError('asset-format', `${name} is not ${wanted}: it is neither XML nor JSON.`);
  const xml = parseXml(bytes, name, reading.limits);
  xml.root.attributes.type = xml.root.name;
  return fieldsOf(xml, xml.root, 0);
}

/** Parses a tileset's or a template's file. */
export function parseSideDocument(file: LoadedFile, type: 'tileset' | 'template'): Fields {
  const root = parseDocument(file, `a Tiled ${type}`);
  const found = root.string('type', type);
  if (found !== type) throw root.error(`it should be a Tiled ${type}, but its type is ${describe(found)}.`);
  return root;
}

function fieldsOf(xml: XmlFile, element: XmlElement, depth: number): Fields {
  const values: Record<string, unknown> = element.attributes;
  const fields = new Fields(values, () => xml.placeOf(element), depth);
  const convert = (child: XmlElement): Fields => fieldsOf(xml, child, depth + 1);
  const append = (key: string, child: XmlElement): void => {
    if (!Array.isArray(values[key])) values[key] = [];
    (values[key] as Fields[]).push(convert(child));
  };
  if (element.name === 'chunk') values.data = cellsOf(element);
  if (element.name === 'text') values.text = element.text;
  // A string of several lines is the element's text.
  if (/^(property|item)$/.test(element.name) && !/^(class|list)$/.test(element.attributes.type))
    values.value ??= element.text;
  for (const child of element.name === 'chunk' ? [] : childrenOf(element)) {
    const { name, attributes } = child;
    switch (name) {
      case 'layer':
      case 'objectgroup':
      case 'imagelayer':
      case 'group':
        attributes.type = name === 'layer' ? 'tilelayer' : name;
        if (element.name === 'tile') values[name] = convert(child);
        else append('layers', child);
        break;
      case 'tileset':
      case 'object':
      case 'tile':
        if (element.name === 'template') values[name] = convert(child);
        else append(`${name}s`, child);
        break;
      case 'properties':
        for (const property of childrenOf(child, 'property')) append(name, property);
        break;
      case 'item':
        append('value', child);
        break;
      case 'animation':
        values[name] = childrenOf(child, 'frame').map(convert);
        break;
      case 'tileoffset':
      case 'text':
        values[name] = convert(child);
        break;
      case 'ellipse':
      case 'capsule':
      case 'point':
        values[name] = true;
        break;
      case 'polygon':
      case 'polyline':
        values[name] = (attributes.points?.match(/\S+/g) ?? []).map((point) => {
          const [x, y] = point.split(',');
          return new Fields({ x, y }, () => xml.placeOf(child), depth + 1);
        });
        break;
      case 'image':
        values.image = attributes.source;
        values.imagewidth = attributes.width;
        values.imageheight = attributes.height;
        values.transparentcolor = attributes.trans;
        values.imagedata = childrenOf(child, 'data')[0]?.text;
        break;
      case 'data':
        values.encoding = attributes.encoding ?? 'xml';
        values.compression = attributes.compression;
        for (const chunk of childrenOf(child, 'chunk')) append('chunks', chunk);
        if (!values.chunks) values.data = cellsOf(child);
        break;
    }
  }
  return fields;
}

/** The text of a layer's or a chunk's cells, or a list if each is an element. Undefined if there are none. */
function cellsOf(element: XmlElement): string | unknown[] | undefined {
  const tiles = childrenOf(element, 'tile');
  if (tiles.length === 0) return element.text.trim() || undefined;
  return tiles.map(({ attributes: { gid = '0' } }) => (Number.isNaN(Number(gid)) ? gid : Number(gid)));
}
