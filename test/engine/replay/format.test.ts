import { expect, test } from 'vitest';
import { formatReplay, parseReplay } from '../../../harness.js';
import { expectError } from '../../support/worlds.js';

const REPLAY = {
  version: 1,
  seed: 7,
  size: [320, 180],
  settings: { motto: 'café "魚"' },
  events: [
    { time: 1.5, type: 'press', code: 'Space' },
    { step: 3, type: 'pointer', x: 0.1 + 0.2, y: 2, down: true },
  ],
  hashes: { 0: 'a' },
};
const TEXT = formatReplay(REPLAY);
const parse = (text) => parseReplay(Buffer.from(text), 'a.json');
const withEvent = (event) => JSON.stringify({ version: 1, events: [{ step: 0, type: 'blur' }, event] });

test('an event is a line', () => {
  expect(TEXT).toContain('\n    { "time": 1.5, "type": "press", "code": "Space" },\n');
});

test.each([
  ['UTF-8', TEXT],
  ['a BOM', `\uFEFF${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16 with no BOM', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
])('a file with %s reads back the same', (_, content) => {
  expect(parse(content)).toEqual(REPLAY);
});

test.each([
  ['', /^a.json is empty/],
  ['{\r\n"version": 1,\r\n"events": [],\r\n}', /^a.json:4 is not valid JSON/],
  [TEXT.slice(0, 60), /is not valid JSON/],
  ['[]', /not a replay.*"version": 1/],
  ['null', /not a replay/],
  ['{ "version": "1", "events": [] }', /not a replay/],
  ['{ "version": 2, "moments": [] }', /version 2 replay.*reads up to 1. Update Windhover/],
  ['{ "version": 1 }', /"events" must be a list/],
  ['{ "version": 1, "events": [], "sead": 1 }', /Did you mean "seed"/],
  ['{ "version": 1, "events": [], "size": "640x360" }', /"size" must be 2 finite numbers/],
  [withEvent(null), /event 2: It must be an object/],
  [withEvent({ type: 'blur' }), /event 2: .*either a "time" in seconds or a "step"/],
  [withEvent({ step: 1, time: 1, type: 'blur' }), /either/],
  [withEvent({ step: 1.5, type: 'blur' }), /"step" must be a whole number/],
  [withEvent({ time: -1, type: 'blur' }), /"time" must be/],
  [withEvent({ time: 1, type: 'jump' }), /one of 'press'.*"jump"/],
  [withEvent({ time: 1, type: 'press', code: 'space' }), /key code.*"space"/],
  [withEvent({ time: 1, type: 'click', x: 1 }), /'click' event's y/],
  [withEvent({ time: 1, type: 'drag', from: [0, 0], to: [1, 1], second: 1 }), /Did you mean "seconds"/],
])('%s is refused, with the cause', (text, message) => {
  expectError(() => parse(text), 'asset-format', message);
});
