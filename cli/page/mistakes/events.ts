import { editDistance } from '../../../harness.js';
import * as W from '../../../index.js';
import type { Inspection } from './inspection.js';

/** What an event needs: a plugin, a component that shows whether a scene has it, and whether that component is what sends it. */
type Source = { readonly plugin: string; readonly component: W.ComponentType; readonly sends?: true } | null;

const POINTER: Source = { plugin: 'pointerEvents', component: W.Interactive, sends: true };
const COLLISION: Source = { plugin: 'collisions', component: W.Collider, sends: true };

const EVENTS: Readonly<Record<string, Source>> = {
  ready: null,
  resize: null,
  contextrestored: null,
  pause: null,
  resume: null,
  host: null,
  settings: null,
  teleport: null,
  bufferreset: null,
  shadererror: null,
  sound: { plugin: 'audio', component: W.Speaker },
  animationend: { plugin: 'animation', component: W.Animator },
  collisionstart: COLLISION,
  collisionend: COLLISION,
  pointerenter: POINTER,
  pointerleave: POINTER,
  pointerdown: POINTER,
  pointerup: POINTER,
  click: POINTER,
  dragstart: POINTER,
  drag: POINTER,
  dragend: POINTER,
} satisfies Record<keyof W.WorldEvents, Source>;

/** Event names from the DOM and other engines, in lower case, and what to write here. */
const FOREIGN_EVENTS: readonly (readonly [RegExp, string])[] = [
  [/^(collision|collide|collision(enter|begin)|triggerenter)$/, "Did you mean 'collisionstart'?"],
  [/^(collision(exit|stop)|triggerexit)$/, "Did you mean 'collisionend'?"],
  [/^(mousedown|touchstart)$/, "Did you mean 'pointerdown'?"],
  [/^(mouseup|touchend)$/, "Did you mean 'pointerup'?"],
  [/^(mouse(enter|over)|pointerover|hover)$/, "Did you mean 'pointerenter'?"],
  [/^(mouse(leave|out)|pointerout)$/, "Did you mean 'pointerleave'?"],
  [/^(tap|clicked)$/, "Did you mean 'click'?"],
  [/^animation(complete|finished)$/, "Did you mean 'animationend'?"],
  [/^(mouse|pointer|touch)move$/, 'Read world.input.pointer in a system.'],
  [/^key(down|up|press)$/, "Read world.input in a system: input.pressed('Space')."],
  [/^(update|tick|step|frame)$/, "Add a system: world.addSystem('step', fn)."],
];

/** What one world's scene listens for. */
export interface Listening {
  readonly events: Set<string>;
  /** The components given to `onCollision`. */
  readonly colliding: Set<W.ComponentType>;
}

/** Listeners for events that nothing will send. An event that the scene may emit is its own, whatever its name. */
export function checkEvents(inspection: Inspection, { events }: Listening): void {
  for (const event of events) {
    if (inspection.notes.emitted.includes(event)) continue;
    const source = Object.hasOwn(EVENTS, event) ? EVENTS[event] : undefined;
    const hint = source === undefined ? nameHint(event, inspection.notes.emitted) : sourceHint(inspection, source);
    if (hint) inspection.warn(`event ${source?.plugin ?? event}`, `Nothing sends the event '${event}'. ${hint}`);
  }
  events.clear();
}

function sourceHint(inspection: Inspection, source: Source): string | undefined {
  if (!source) return undefined;
  const { plugin, component, sends } = source;
  const giving = `the entities ${component.name}()`;
  if (!inspection.provides(component))
    return `Add ${plugin}() to the scene's plugins${sends ? `, and give ${giving}` : ''}.`;
  const used = inspection.notes.mentioned.includes(component.name) || inspection.find(1, [component]).length > 0;
  return sends && !used ? `Give ${giving}.` : undefined;
}

function nameHint(event: string, emitted: readonly string[]): string | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  const name = plain(event.replace(/^on(?=[A-Z]|click|coll|key|mouse|pointer|drag)/, ''));
  const allowed = name.length >= 10 ? 2 : name.length >= 6 ? 1 : 0;
  // A scene's own names are often alike on purpose, as 'level1' and 'level2' are.
  const near =
    emitted.find((own) => plain(own) === name) ??
    Object.keys(EVENTS).find((known) => editDistance(known, name) <= allowed);
  return near ? `Did you mean '${near}'?` : FOREIGN_EVENTS.find(([pattern]) => pattern.test(name))?.[1];
}

/** `onCollision` for a component whose entities have no Collider, and will get none. */
export function checkColliders(inspection: Inspection, { colliding }: Listening): void {
  for (const component of colliding) {
    const { name } = component;
    const later =
      inspection.mayAdd(W.Collider, component) ||
      inspection.notes.spawned.some((parts) => parts.includes(name) && parts.includes('Collider'));
    if (later || inspection.find(1, [component, W.Collider]).length > 0) colliding.delete(component);
    else if (inspection.find(1, [component]).length > 0) {
      inspection.warn(
        'colliders',
        `onCollision listens for ${name}, but no entity with ${name} has a Collider. Spawn both sides with Collider().`,
      );
    }
  }
}
