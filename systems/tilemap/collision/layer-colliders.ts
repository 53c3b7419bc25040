import { Collider } from '../../../components/gameplay/collider.js';
import { Transform } from '../../../components/transform.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import type { EntityRef, World } from '../../../engine/world/world.js';
import { union } from '../data/grid.js';
import type { TileLayer } from '../layer.js';
import { colliderOf, type Figure } from './figures.js';
import { mergePieces, type Piece, PieceIndex } from './pieces.js';
import type { Solid, Solids } from './solids.js';
import { spawnCollider } from './spawn-collider.js';

/** Keeps a layer's colliders in step with its cells. */
export class LayerColliders {
  private readonly world: World;
  private readonly layer: TileLayer;
  private readonly solids: Solids;
  private readonly index = new PieceIndex();
  private readonly entities = new Map<Piece, EntityRef>();
  /** The entities that the edit in progress has freed. A despawned one takes up capacity until the step ends, so they are reused. */
  private readonly spares: { readonly solid: Solid; readonly ref: EntityRef }[] = [];

  constructor(world: World, layer: TileLayer, solids: Solids) {
    this.world = world;
    this.layer = layer;
    this.solids = solids;
  }

  /** Spawns the colliders, and follows edits from then on. */
  start(): void {
    const { layer, solids } = this;
    const mayCollide =
      layer.values.chunks.size > 0 ||
      [...layer.used].some((cell) => solids.of(layer.describe(cell, 0), cell).length > 0);
    if (mayCollide) for (const piece of mergePieces(layer, solids)) this.add(piece);
    layer.listeners.add((x, y) => this.edit(x, y));
  }

  /** Cuts the cell out of the pieces that no longer suit it, and joins its new solids to their neighbours. */
  private edit(x: number, y: number): void {
    const { world } = this;
    const wanted = new Set(this.solids.at(x, y));
    for (const piece of this.index.at(x, y)) {
      if (wanted.delete(piece.solid)) continue;
      const [right, bottom] = [piece.x + piece.width, piece.y + piece.height];
      this.remove(piece);
      for (const rest of [
        { height: y - piece.y },
        { y, width: x - piece.x, height: 1 },
        { x: x + 1, y, width: right - x - 1, height: 1 },
        { y: y + 1, height: bottom - y - 1 },
      ])
        if (rest.width !== 0 && rest.height !== 0) this.join({ ...piece, ...rest });
    }
    for (const solid of wanted) this.join({ solid, x, y, width: 1, height: 1 });
    for (const { ref } of this.spares.splice(0)) {
      // A despawn waits until the system returns, but the wall must be gone for the next move.
      if (ref.alive) world.remove(ref.entity, Collider);
      if (ref.alive) world.despawn(ref.entity);
    }
  }

  /** Adds a piece, together with any neighbour that shares a whole side with it. */
  private join(piece: Piece): void {
    const { index } = this;
    const { solid, x, y, width, height } = piece;
    const beside = solid.merges[0] ? [...index.at(x - 1, y), ...index.at(x + width, y)] : [];
    const stacked = solid.merges[1] ? [...index.at(x, y - 1), ...index.at(x, y + height)] : [];
    const other =
      beside.find((each) => each.solid === solid && each.y === y && each.height === height) ??
      stacked.find((each) => each.solid === solid && each.x === x && each.width === width);
    if (other) {
      this.remove(other);
      this.join({ solid, ...union(piece, other) });
    } else this.add(piece);
  }

  private add(piece: Piece): void {
    const { world, spares } = this;
    const figure = this.figureOf(piece);
    const spare = spares.findIndex(({ solid }) => solid === piece.solid);
    const ref =
      spare < 0
        ? world.ref(spawnCollider(world, this.layer.entity, figure, piece.solid.collision))
        : spares.splice(spare, 1)[0].ref;
    if (spare >= 0) {
      // The entity stays where it is, or it would carry whatever stands on it.
      const [x, y] = world.get(ref.entity, Transform).position;
      world.set(ref.entity, Collider, colliderOf(figure, [x, -y]));
    }
    this.entities.set(piece, ref);
    this.index.add(piece);
  }

  private remove(piece: Piece): void {
    const ref = this.entities.get(piece);
    if (ref?.alive && !this.world.dying(ref.entity)) this.spares.push({ solid: piece.solid, ref });
    this.entities.delete(piece);
    this.index.delete(piece);
  }

  /** Each corner of a merged figure comes from the cell at that corner of the piece. */
  private figureOf({ solid: { figure }, x, y, width, height }: Piece): Figure {
    const points = figure.points.map(([u, v], i): Vec2 => {
      const [left, top] = this.layer.layout.corner(i === 1 || i === 2 ? x + width - 1 : x, i > 1 ? y + height - 1 : y);
      return [left + u, top + v];
    });
    return { ...figure, points };
  }
}
