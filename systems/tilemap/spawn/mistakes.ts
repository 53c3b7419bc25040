import { editDistance } from '../../../engine/base/checks.js';
import type { MapInstance } from '../instance.js';

/** Warns of names that are nearly those in a map. A name that is simply absent is no mistake: levels share their rules. */
export function warnOfMistakes({ world, source, solid, collides, handlers, layers }: MapInstance): void {
  const objects = source.allLayers.flatMap((layer) => (layer.kind === 'objects' ? layer.objects : []));
  const classes = new Set(objects.map((object) => object.class));
  const unhandled = [...classes].filter((name) => !Object.hasOwn(handlers, name));
  for (const name of Object.keys(handlers)) {
    const near = !classes.has(name) && unhandled.find((other) => other.toLowerCase() === name.toLowerCase());
    if (near)
      world.warn(`A TileMap has a function for the class "${name}", which no object has. Did you mean "${near}"?`);
  }

  const valueNames = [...layers.keys()].flatMap(({ data }) => [...data.valueNames.values()]);
  if (solid === null && collides && [...layers.keys()].some(({ values }) => values.chunks.size > 0))
    world.warn(
      "An IntGrid collides only where its TileMap's `solid` says. Give it the values, as in solid: [1], or [] for none.",
    );
  if (typeof solid !== 'string') return;
  const tiles = [...layers.keys()].flatMap(({ used }) =>
    [...used].flatMap((cell) => source.catalog.find(cell)?.data ?? []),
  );
  const names = new Set([
    ...valueNames,
    ...source.allLayers.map(({ name }) => name),
    ...[...source.allLayers, ...tiles, ...objects].flatMap((each) => [each.class, ...Object.keys(each.properties)]),
  ]);
  const near =
    !names.has(solid) && [...names].find((name) => editDistance(name.toLowerCase(), solid.toLowerCase()) <= 1);
  if (near) world.warn(`Nothing in a TileMap has the name "${solid}", so nothing is solid. Did you mean "${near}"?`);
}
