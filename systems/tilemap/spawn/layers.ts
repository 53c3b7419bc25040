import { Backdrop } from '../../../components/drawing/backdrop.js';
import { Tint } from '../../../components/drawing/tint.js';
import { ParallaxLayer } from '../../../components/gameplay/parallax-layer.js';
import { Sprite } from '../../../components/graphics/sprite.js';
import { Hidden } from '../../../components/tags/hidden.js';
import { Name } from '../../../components/tags/name.js';
import { Static } from '../../../components/tags/static.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import { LayerColliders } from '../collision/layer-colliders.js';
import { Solids } from '../collision/solids.js';
import type { ImageLayerData, LayerData, TileLayerData } from '../data/map-data.js';
import { type MapInstance, Maps, TileCells } from '../instance.js';
import { TileLayer } from '../layer.js';
import { type Tint as Factors, multiplyTints, NO_TINT } from '../source/catalog.js';
import type { ObjectLayer } from './objects.js';

/** The distance in Z between layers. */
const LAYER_SPACING = 1 / 64;

/** What a layer has from the groups that it is in. */
interface Group {
  readonly entity: Entity;
  readonly tint: Factors;
  readonly offset: Vec2;
}

/** Gives each of a map's layers an entity, with the top one just behind the map's own plane. Returns the object layers. */
export function spawnLayers(map: MapInstance): ObjectLayer[] {
  const { world, source } = map;
  const objectLayers: ObjectLayer[] = [];
  let behind = source.allLayers.filter(({ kind }) => kind !== 'group').length;

  const spawn = (data: LayerData, outer: Group): void => {
    const z = data.kind === 'group' ? 0 : -LAYER_SPACING * behind--;
    const entity = world.spawn(
      Transform({ parent: outer.entity, position: [data.offset[0], 0 - data.offset[1], z] }),
      Name({ value: data.name }),
      Static,
      ...(data.visible ? [] : [Hidden]),
      ...(data.opacity < 1 ? [Tint({ opacity: data.opacity })] : []),
    );
    if (outer.entity === map.entity) map.roots.push(world.ref(entity));
    const layer: Group = {
      entity,
      tint: multiplyTints(outer.tint, data.tint),
      offset: [outer.offset[0] + data.offset[0], outer.offset[1] + data.offset[1]],
    };
    const [originX, originY] = source.data.parallaxOrigin;
    if (data.parallax.some((factor) => factor !== 1))
      world.add(
        entity,
        ParallaxLayer({ factor: data.parallax, origin: [originX - outer.offset[0], outer.offset[1] - originY] }),
      );
    if (data.kind === 'group') for (const member of data.layers) spawn(member, layer);
    else if (data.kind === 'tiles') addTiles(map, data, layer);
    else if (data.kind === 'image') addImage(map, data, layer);
    else objectLayers.push({ ...layer, data });
  };

  for (const data of source.data.layers) spawn(data, { entity: map.entity, tint: NO_TINT, offset: [0, 0] });
  return objectLayers;
}

function addTiles(map: MapInstance, data: TileLayerData, { entity, tint }: Group): void {
  const { world } = map;
  const layer = new TileLayer(entity, map.source, data, tint);
  const solids = new Solids(layer, map.solid);
  map.layers.set(layer, solids);
  world.resource(Maps).layers.set(entity, { layer, map });
  world.add(entity, TileCells);
  if (map.collides) new LayerColliders(world, layer, solids).start();
}

function addImage({ world, source }: MapInstance, data: ImageLayerData, { entity, tint }: Group): void {
  const [across, down] = data.repeat;
  const texture = source.catalog.image(data, tint);
  if (!texture) return;
  world.add(entity, Sprite({ texture, size: data.size, anchor: [0, 0] }));
  if (across || down) world.add(entity, Backdrop({ repeat: across && down ? 'both' : across ? 'x' : 'y' }));
}
