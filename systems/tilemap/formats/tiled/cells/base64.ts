import { describe } from '../../../../../engine/base/errors.js';
import type { Sliced } from '../../../../../engine/base/tasks.js';
import type { Fields } from '../../base/fields.js';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** Each ASCII character's value, or -1. */
const VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)));
const PADDING = 0x3d;
/** Characters between pauses. */
const PIECE = 2 ** 16;

/** Decodes base64, which may have white space anywhere. */
export function* decodeBase64(text: string, where: Fields): Sliced<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(Math.ceil(text.length * 0.75));
  let [length, held, bits] = [0, 0, 0];
  const decode = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const code = text.charCodeAt(i);
      const value = code < 128 ? VALUES[code] : -1;
      if (value >= 0) {
        held = (held << 6) | value;
        bits += 6;
        if (bits < 8) continue;
        bits -= 8;
        bytes[length++] = held >> bits;
      } else if (code > 0x20 && code !== PADDING)
        throw where.error(`its data should be base64, but has ${describe(text[i])} at character ${i + 1}.`);
    }
  };
  for (let at = 0; at < text.length; at += PIECE) {
    decode(at, Math.min(text.length, at + PIECE));
    yield;
  }
  return bytes.subarray(0, length);
}
