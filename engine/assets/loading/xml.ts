import { parseXml as parseDocument, type XmlElement, XmlError } from '@rgrove/parse-xml';
import { messageOf, WindhoverError } from '../../base/errors.js';
import { LIMITS, type Limits, requireWithin } from './limits.js';
import { decodeText } from './text.js';

export type { XmlElement };

/** A parsed XML file. Its strings may be slices of the whole text, and so keep that in memory. */
export interface XmlFile {
  readonly root: XmlElement;
  /** The file's name and an element's line, for messages. It counts lines on each call. */
  placeOf(element: XmlElement): string;
}

/** Parses an XML file in whichever encoding it was saved. It defines and fetches no entities. `name` is for messages. */
export function parseXml(bytes: Uint8Array, name: string, limits: Limits = LIMITS): XmlFile {
  // The parser copies a text once for each carriage return in it.
  const whole = decodeText(bytes).replace(/\r\n?/g, '\n');
  // XML allows nothing before its declaration, but a file that was pasted or generated often has a blank line there.
  const text = whole.trimStart();
  if (text === '') throw new WindhoverError('asset-format', `${name} is empty.`);
  // An element takes a hundred times as much memory as its shortest tag.
  let tags = 0;
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) if (text[at + 1] !== '/') tags++;
  requireWithin(limits, 'nodes', tags, name, 'XML elements');
  const skipped = whole.length - text.length;
  const placeAt = (offset: number): string => {
    let line = 1;
    for (let at = whole.indexOf('\n'); at >= 0 && at < skipped + offset; at = whole.indexOf('\n', at + 1)) line++;
    return `${name}:${line}`;
  };
  try {
    const root = parseDocument(text, { includeOffsets: true }).root as XmlElement;
    return { root, placeOf: (element) => placeAt(element.start) };
  } catch (cause) {
    // The parser recurses, so its only other failure is a full stack.
    if (!(cause instanceof XmlError))
      throw new WindhoverError('asset-limit', `${name} nests its elements too deeply to be read.`, { cause });
    const reason = messageOf(cause).replace(/ \(line \d+, column.*/s, '');
    const hint = cause.pos >= text.length ? ' The file may be cut short.' : '';
    throw new WindhoverError(
      'asset-format',
      `${placeAt(cause.pos)} is not valid XML: ${reason.slice(0, 200)}.${hint}`,
      {
        cause,
      },
    );
  }
}

/** An element's child elements: all of them, or those of one name. */
export function childrenOf(parent: XmlElement, name?: string): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement => 'attributes' in child && (name === undefined || child.name === name),
  );
}
