import { Collider } from '../../../components/gameplay/collider.js';
import type { SolidRule, TileCollision } from '../../../components/graphics/tile-map.js';
import type { Tile } from '../../../engine/assets/tile-map.js';
import { checkBoolean, checkKeys } from '../../../engine/base/checks.js';
import { invalid } from '../../../engine/base/errors.js';
import { isComponent } from '../../../engine/ecs/schema/component.js';
import type { LayerData, ObjectData } from '../data/map-data.js';

/** What the rule looks at in a tile or an object. */
type Subject = Pick<Tile | ObjectData, 'class' | 'properties'>;

/** How a tile collides under a rule, or null if it does not. */
export function tileCollision(
  rule: SolidRule | null,
  tile: Tile,
  layer: LayerData,
  hasShapes: boolean,
): TileCollision | null {
  if (typeof rule !== 'function') {
    const solid = Array.isArray(rule)
      ? rule.includes(tile.value)
      : isNamedSolid(rule as string, tile, layer, hasShapes);
    return solid ? { oneWay: isOneWay(tile, layer) } : null;
  }
  const answer = rule(tile, isNamedSolid(null, tile, layer, hasShapes));
  const usual = { oneWay: isOneWay(tile, layer) };
  if (!answer || answer === true) return answer ? usual : null;
  checkKeys("a TileMap's solid function", answer, ['layer', 'mask', 'oneWay', 'sensor', 'tag', 'merge'], 'result');
  checkBoolean("A solid tile's merge", answer.merge ?? true);
  if (answer.tag !== undefined && !isComponent(answer.tag))
    throw invalid("A solid tile's tag", 'a component', answer.tag);
  const { tag, merge, ...fields } = answer;
  // Checks them now, and not part way through an edit.
  Collider(fields);
  return { ...usual, ...answer };
}

/** The same for an object that is no tile. Only a name applies to those, so any other rule leaves them the default. */
export function objectCollision(
  rule: SolidRule | null,
  object: ObjectData,
  layer: LayerData,
  hasShapes: boolean,
): TileCollision | null {
  const solid = isNamedSolid(typeof rule === 'string' ? rule : null, object, layer, hasShapes);
  return solid ? { oneWay: isOneWay(object, layer) } : null;
}

/** Whether a collision stops a walker from every side. */
export function blocksPaths(collision: TileCollision | null): boolean {
  return collision !== null && !collision.sensor && !collision.oneWay;
}

function isOneWay({ properties }: Subject, layer: LayerData): boolean {
  return (properties.oneWay ?? layer.properties.oneWay) === true;
}

function isNamedSolid(name: string | null, subject: Subject, layer: LayerData, hasShapes: boolean): boolean {
  const key = name ?? 'solid';
  const own = ({ properties }: Subject): unknown => (Object.hasOwn(properties, key) ? properties[key] : undefined);
  // Either can opt out: a decorative layer of tiles that are solid elsewhere, or one tile of a solid layer.
  if (own(subject) === false || own(layer) === false) return false;
  if (own(subject) || own(layer)) return true;
  if (name !== null) return [subject.class, layer.name, layer.class].includes(name);
  return (hasShapes && layer.parallax.every((factor) => factor === 1)) || isOneWay(subject, layer);
}
