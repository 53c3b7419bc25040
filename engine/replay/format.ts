import { parseJson } from '../assets/loading/json.js';
import { checkChoice, checkKeys, checkNumber, checkString, checkVector } from '../base/checks.js';
import { invalid, messageOf, WindhoverError } from '../base/errors.js';
import type { OutsideEvent } from '../core/stepper.js';
import { checkEventFields, checkInputEvent, FIELDS, INPUT_TYPES, type InputEvent } from '../input/events.js';
import type { Vec2 } from '../math/vectors.js';
import { HOST_FIELDS } from '../page/host-state.js';
import { checkGivenSettings, type GivenSettings } from '../world/settings.js';
import type { Gesture } from './gestures.js';

/** The format that is written, and the newest that is read. */
export const REPLAY_VERSION = 1;

/** A replay event without its timestamp. */
export type Happening =
  | Exclude<OutsideEvent, { type: 'resize' }>
  | { readonly type: 'resize'; readonly width: number; readonly height: number; readonly pixelRatio?: number }
  | Gesture;

/** An event, at a step number or at a time in seconds. */
export type ReplayEvent = ({ readonly step: number } | { readonly time: number }) & Happening;

/** Hashes of a world, by the number of steps that had been run. */
export type Hashes = Readonly<Record<number, string>>;

/** A recorded run of a scene: its initial state, and all its external events. */
export interface Replay {
  readonly version: typeof REPLAY_VERSION;
  readonly seed?: number;
  /** The canvas at the start, in CSS pixels. */
  readonly size?: Readonly<Vec2>;
  readonly pixelRatio?: number;
  readonly settings?: GivenSettings;
  /** What `world.storage` held at the start. */
  readonly storage?: Readonly<Record<string, unknown>>;
  /** Its length. Without this, it ends with its last event. */
  readonly steps?: number;
  readonly events: readonly ReplayEvent[];
  /** Of the run that was recorded. Playing does not read them. */
  readonly hashes?: Hashes;
}

type Check = (label: string, value: unknown) => unknown;

const count: Check = (label, value) => checkNumber(label, value, { min: 0, integer: true });
const side: Check = (label, value) => checkNumber(label, value, { min: 0, max: 32_768 });
const ratio: Check = (label, value) => checkNumber(label, value, { above: 0, max: 64 });
const seconds: Check = (label, value) => checkNumber(label, value, { min: 0, max: 3600 });
const point: Check = (label, value) => checkVector(label, value, 2);
const { x, y, button, kind } = FIELDS.pointer;

/** For each happening that is not an input event: its fields, and those that it must have. */
const SHAPES: Readonly<Record<string, [Record<string, Check>, string[]?]>> = {
  press: [{ code: FIELDS.key.code, seconds }, ['code']],
  click: [{ x, y, button, seconds }, ['x', 'y']],
  touch: [{ x, y, seconds }, ['x', 'y']],
  drag: [{ from: point, to: point, kind, button, seconds }, ['from', 'to']],
  resize: [{ width: side, height: side, pixelRatio: ratio }, ['width', 'height']],
  settings: [{ values: (_, values) => checkGivenSettings(values as GivenSettings) }, ['values']],
  host: [HOST_FIELDS],
  pause: [{}],
  resume: [{}],
  loaded: [{ asset: checkString }, ['asset']],
  level: [{}],
  sleep: [{ steps: count }, ['steps']],
};

/** Returns a checked copy of a happening. */
export function checkHappening(happening: Happening): Happening {
  const type = checkChoice("An event's type", happening?.type, [...Object.keys(SHAPES), ...INPUT_TYPES]);
  return type in SHAPES ? checkEventFields(happening, ...SHAPES[type]) : checkInputEvent(happening as InputEvent);
}

/** Reads a replay file, in whichever encoding it was saved. */
export function parseReplay(bytes: Uint8Array, name: string): Replay {
  return checkReplay(parseJson(bytes, name), name);
}

/** Returns a checked copy of a replay. */
export function checkReplay(given: unknown, name: string): Replay {
  const replay = given as Replay;
  const version: unknown = replay?.version;
  const formatError = (problem: string): Error => new WindhoverError('asset-format', `${name}${problem}`);
  if (!Number.isInteger(version) || (version as number) < 1)
    throw formatError(` is not a replay: it must be an object with "version": ${REPLAY_VERSION}.`);
  if (version !== REPLAY_VERSION)
    throw formatError(
      ` is a version ${version} replay, and this release reads up to ${REPLAY_VERSION}. Update Windhover.`,
    );
  let where = '';
  try {
    checkHeader(replay);
    const events = replay.events.map((event, i) => {
      where = `, event ${i + 1}`;
      return checkEvent(event);
    });
    return { ...replay, events };
  } catch (error) {
    throw formatError(`${where}: ${messageOf(error)}`);
  }
}

/** A replay as JSON, with a line for each event. */
export function formatReplay({ events, hashes, ...header }: Replay): string {
  const pairs = (values: object): string[] =>
    Object.entries(values).flatMap(([key, value]) =>
      value === undefined ? [] : `${JSON.stringify(key)}: ${JSON.stringify(value)}`,
    );
  const list = (lines: string[]): string => `${lines.map((line) => `\n    ${line}`).join(',')}\n  `;
  const members = [
    ...pairs(header),
    `"events": [${list(events.map((event) => `{ ${pairs(event).join(', ')} }`))}]`,
    ...(hashes ? [`"hashes": {${list(pairs(hashes))}}`] : []),
  ];
  return `{\n  ${members.join(',\n  ')}\n}\n`;
}

function checkHeader(replay: Replay): void {
  const keys = ['version', 'seed', 'size', 'pixelRatio', 'settings', 'storage', 'steps', 'events', 'hashes'];
  checkKeys('A replay', replay, keys, 'field');
  const { seed = 1, size = [1, 1], pixelRatio = 1, settings = {}, storage = {}, steps = 0, hashes = {} } = replay;
  checkNumber('"seed"', seed);
  for (const length of checkVector('"size"', size, 2)) side('Each side of "size"', length);
  ratio('"pixelRatio"', pixelRatio);
  checkGivenSettings(settings);
  checkKeys('"storage"', storage, Object.keys(storage ?? {}), 'value');
  count('"steps"', steps);
  checkKeys('"hashes"', hashes, Object.keys(hashes ?? {}), 'value');
  if (!Array.isArray(replay.events)) throw invalid('"events"', 'a list', replay.events);
}

function checkEvent(event: ReplayEvent): ReplayEvent {
  if (typeof event !== 'object' || event === null) throw invalid('It', 'an object', event);
  const { step, time, ...rest } = event as { step?: number; time?: number };
  if ((step === undefined) === (time === undefined))
    throw new Error('It must have either a "time" in seconds or a "step".');
  const happening = checkHappening(rest as Happening);
  if (step !== undefined) return { step: count('"step"', step) as number, ...happening };
  return { time: checkNumber('"time"', time, { min: 0 }), ...happening };
}
