import { describe } from '../../../harness.js';
import * as W from '../../../index.js';
import type { Inspection } from './inspection.js';

/** Components that do nothing without one of some others. */
const NEEDS: readonly (readonly [W.ComponentType, ...W.ComponentType[]])[] = [
  [W.Velocity, W.Transform],
  [W.Spin, W.Transform],
  [W.FollowPath, W.Transform],
  [W.Follow, W.Transform],
  [W.LookAt, W.Transform],
  [W.Orbit, W.Transform],
  [W.FirstPerson, W.Transform],
  [W.Parallax, W.Transform],
  [W.ParallaxLayer, W.Transform],
  [W.CameraBounds, W.Camera],
  [W.CameraShake, W.Camera],
  [W.Flipbook, W.Sprite, W.Material],
  [W.Effects, W.Camera],
];

/** Components that draw without reading their entity's Material, and how to change their appearance. */
const IGNORING: readonly (readonly [W.ComponentType, string])[] = [
  [W.Sprite, "Give the color, opacity or texture to the Sprite itself: Sprite({ color: 'red' })."],
  [W.Text, "Give the color or opacity to the Text itself: Text({ color: 'red' })."],
  [W.Model, 'Its parts have their own: set the Material of findChild(world, entity, name).'],
];

/** A component on an entity that lacks what it acts on. */
export function checkCompanions(inspection: Inspection): void {
  for (const [component, ...needed] of NEEDS) {
    const [entity] = inspection.mayAdd(...needed) ? [] : inspection.find(1, [component], needed);
    if (!entity) continue;
    const [{ name }, names] = [component, needed.map((one) => one.name)];
    inspection.warn(
      `companion ${name}`,
      `Entity ${entity} has ${name} but no ${names.join(' or ')}, so its ${name} does nothing. Spawn it with ${names[0]}() too.`,
    );
  }
}

/** A Material that no Mesh reads. */
export function checkMaterials(inspection: Inspection): void {
  if (inspection.mayAdd(W.Mesh)) return;
  const overrides = inspection.find(64, [W.Camera]).map((camera) => inspection.world.store(W.Camera).override[camera]);
  for (const [component, hint] of IGNORING) {
    const entity = inspection.find(8, [component, W.Material], [W.Mesh]).find((one) => !overrides.includes(one));
    if (!entity) continue;
    inspection.warn(
      `material ${component.name}`,
      `Entity ${entity} has a Material, which its ${component.name} ignores: only a Mesh reads one. ${hint}`,
    );
  }
}

/** A font's file given as its family. */
export function checkFonts(inspection: Inspection): void {
  let last: unknown;
  for (const entity of inspection.find(1024, [W.Text])) {
    const font = inspection.world.store(W.Text).font[entity];
    if (font === last || typeof font !== 'string') continue;
    last = font;
    if (!/\.(woff2?|[ot]tf|ttc)\b|^(data|blob|https?):|^url\(|^[\w.-]*\/\S+$/i.test(font)) continue;
    const file = font.startsWith('data:') ? 'url' : `'${font}'`;
    inspection.warn(
      `font ${font}`,
      `Text.font takes ${describe(font)} as a CSS family, not as a file, so a fallback is drawn. Write font: await loadFont(${file}).`,
    );
  }
}

/** Writes to the result of `world.get`. The component's schema says whether they reach the world. */
export function checkCopies(inspection: Inspection): void {
  for (const { component, field, inside, place } of inspection.notes.changedCopies) {
    const declared = inspection.table(component)?.component.schema[field];
    if (!declared || (inside && !declared.isVector)) continue;
    inspection.warn(
      place,
      `${place}: world.get returns a copy, so changing its ${field} does nothing. Write world.set(entity, ${component}, { ${field} }) with the new value.`,
    );
  }
}
