import { seeded } from './worlds.js';

const SIDE = 60;

/**
 * A seeded level of meshes and sprites with colliders, most of them Static, and random edits of it. `api` is the package. With
 * another `tag` in place of Static, the same seed makes the same level and edits, but nothing can be cached.
 */
export function randomLevel(api, world, seed, { tag = api.Static, count = 2600 } = {}) {
  const { Collider, Hidden, Layers, Material, Mesh, Sprite, Transform, euler } = api;
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  const any = (list) => list[below(list.length)];
  const chance = (share) => random() < share;
  const alive = () => world.query();

  const pixels = (side) => ({
    width: side,
    height: side,
    data: Array.from({ length: side * side * 4 }, () => (chance(0.7) ? 255 : 0)),
  });
  const tetrahedron = () => Array.from({ length: 12 }, () => 4 * random() - 2);
  const textures = [2, 3, 2].map((side) => api.createTexture(pixels(side)));
  const editable = [0, 1].map(() =>
    api.createGeometry({ positions: tetrahedron(), indices: [0, 1, 2, 0, 2, 3, 0, 3, 1, 1, 3, 2] }),
  );
  const geometries = [api.box(), api.plane(), api.sphere(), ...editable];

  // Places on a lattice and few rotations put many things in one plane.
  const place = () => [below(SIDE * 2) / 2, below(SIDE * 2) / 2, below(4)];
  const offset = () => [below(7) - 3, below(7) - 3, below(2)];
  const rotation = () => any([euler(0, 0, 0), euler(0, 0, below(360)), euler(20, 30, 0), euler(below(360), 9, 40)]);
  const scale = () => (chance(0.7) ? [1, 1, 1] : [any([2, -1, 0.5]), any([3, 1]), any([1, 0.01, 2])]);
  // A rotated child of something flat has no inverse, so only entities that are never parents lose their depth.
  const isLeaf = (entity) => entity % 7 === 0;
  const scaleFor = (entity) => (isLeaf(entity) && chance(0.5) ? [2, 1, 0] : scale());
  const sprite = () => ({
    texture: any(textures),
    ...(chance(0.5) && { size: [any([1, -2]), 1], anchor: [random(), 1] }),
  });
  const collider = (isSprite) =>
    any([
      {},
      {},
      { radius: 0.6 },
      { size: [1, 2, 1], mask: 2 },
      { sensor: true, layer: 3 },
      isSprite ? { shape: 'pixels' } : {},
    ]);

  function spawn(under = 0, isStatic = chance(0.5)) {
    const parent = isLeaf(under) ? 0 : under;
    const isSprite = chance(0.5);
    const parts = isSprite ? [Sprite(sprite())] : [Mesh({ geometry: any(geometries) })];
    if (!isSprite && chance(0.3)) parts.push(Material({ side: 'both', texture: any(textures), uvRotation: below(90) }));
    const transform = Transform({
      parent,
      position: parent ? offset() : place(),
      rotation: rotation(),
      scale: scale(),
    });
    return world.spawn(transform, ...parts, Collider(collider(isSprite)), ...(isStatic ? [tag] : []));
  }

  const groups = [0, 1, 2].map((i) => world.ref(world.spawn(Transform({ position: place() }), ...(i ? [tag] : []))));
  for (let i = 0; i < count; i++)
    spawn(i % 20 === 0 ? (chance(0.2) ? any(groups).entity : any(alive())) : 0, i % 50 > 0);

  const { position, rotation: rotations, scale: scales, parent: parents } = world.store(Transform);
  const descends = (entity, from) => entity !== 0 && (entity === from || descends(parents[entity], from));
  const toggle = (entity, component, part = component) =>
    world.has(entity, component) ? world.remove(entity, component) : world.add(entity, part);
  const parentFor = (entity) => {
    const parent = chance(0.3) ? 0 : any(alive());
    return isLeaf(parent) || descends(parent, entity) ? 0 : parent;
  };
  const loose = () => any(world.query(Transform, api.Not(tag)));
  let untagged = [];

  const edits = [
    () => spawn(),
    (entity) => spawn(entity),
    (entity) => {
      if (!groups.some((group) => descends(group.entity, entity))) world.despawn(entity);
      spawn(0, true);
    },
    (entity) => world.set(entity, Transform, { position: parents[entity] ? offset() : place() }),
    (entity) => world.set(entity, Transform, { rotation: rotation(), scale: scaleFor(entity) }),
    (entity) => world.set(entity, Transform, { parent: parentFor(entity), position: offset() }),
    () => world.set(any(groups).entity, Transform, { position: place(), rotation: rotation() }),
    (entity) => toggle(entity, tag),
    () => toggle(any(groups).entity, tag),
    (entity) => toggle(entity, Hidden),
    (entity) => toggle(entity, Layers, Layers({ mask: 2 })),
    (entity) => toggle(entity, Collider, Collider({ size: [2, 2, 2] })),
    (entity) => world.add(entity, Collider({ radius: 1 })),
    (entity) => world.has(entity, Collider) && world.set(entity, Collider, { offset: offset(), layer: any([1, 2]) }),
    (entity) => world.has(entity, Mesh) && world.set(entity, Mesh, { geometry: any(geometries) }),
    (entity) => world.has(entity, Sprite) && world.set(entity, Sprite, sprite()),
    (entity) => world.has(entity, Sprite) && toggle(entity, Mesh, Mesh({ geometry: any(geometries) })),
    () => chance(0.2) && any(editable).update({ positions: tetrahedron() }),
    () => chance(0.2) && any(textures).update(pixels(any([2, 3]))),
    () => {
      // Enough lose the tag, and later get it back, to cross the count at which the trees are used.
      if (!chance(0.1)) return;
      for (const { entity } of untagged) if (entity) world.add(entity, tag);
      untagged =
        untagged.length > 0
          ? []
          : world
              .query(tag)
              .slice(700)
              .map((entity) => world.ref(entity));
      for (const { entity } of untagged) world.remove(entity, tag);
    },
  ];
  const rawWrites = [
    (entity) => position.set(parents[entity] ? offset() : place(), entity * 3),
    (entity) => rotations.set(rotation(), entity * 4),
    (entity) => scales.set(scaleFor(entity), entity * 3),
    (entity) => parents.fill(parentFor(entity), entity, entity + 1),
    (entity) => world.has(entity, Sprite) && world.store(Sprite).size.set([1 + below(5), 2], entity * 2),
    (entity) => world.has(entity, Sprite) && world.store(Sprite).anchor.set([below(5) - 2, 0], entity * 2),
  ];

  return {
    random,
    any,
    loose,
    /** Makes one change through the world's methods or to an asset, and returns the entity that it was most likely about. */
    edit() {
      const entity = any(alive());
      any(edits)(entity);
      return entity;
    },
    /** Writes raw to an entity that has no tag, and returns it. */
    rawWrite() {
      const entity = loose();
      any(rawWrites)(entity);
      return entity;
    },
    /** A point close to an entity, or anywhere if it is gone. */
    near: (entity) =>
      (world.alive(entity) ? api.worldPosition(world, entity) : place()).map((at) => at + random() - 0.5),
  };
}
