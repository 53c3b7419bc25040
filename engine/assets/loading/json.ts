import { messageOf, WindhoverError } from '../../base/errors.js';
import { decodeText } from './text.js';

/** Parses a JSON file in whichever encoding it was saved. `name` is for messages. */
export function parseJson(bytes: Uint8Array, name: string): unknown {
  const text = decodeText(bytes);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new WindhoverError('asset-format', describeSyntaxError(name, text, messageOf(cause)), { cause });
  }
}

/** Engines word these errors in their own ways, and most give a position but no line. */
function describeSyntaxError(name: string, text: string, message: string): string {
  if (text.trim() === '') return `${name} is empty.`;
  const position = /position (\d+)/.exec(message)?.[1];
  const line = position && `:${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
  const reason = message.replace(/( in JSON)? at position.*| is not valid JSON$/s, '').replace(/\s+/g, ' ');
  return `${name}${line ?? ''} is not valid JSON: ${reason}.`;
}
