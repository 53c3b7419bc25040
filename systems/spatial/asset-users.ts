import type { Asset } from '../../engine/assets/asset.js';
import { LinkedLists } from '../../engine/collections/linked-lists.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';

/** An asset that some entity uses. */
interface Watch<T> {
  readonly asset: T;
  /** The number of its list of users. */
  readonly list: number;
  readonly stop: () => void;
}

/** Finds the entities whose asset has been edited. An asset is watched only for as long as one of them uses it. */
export class AssetUsers<T extends Asset> {
  private readonly users: LinkedLists;
  private readonly byAsset = new Map<T, Watch<T>>();
  private readonly byList: (Watch<T> | undefined)[] = [undefined];
  private readonly freeLists: number[] = [];
  private readonly edited = new Set<number>();
  private readonly signal: AbortSignal;
  private readonly stateOf: (asset: T) => number;

  /** Only an edit that changes `stateOf(asset)` counts. */
  constructor(world: World, stateOf: (asset: T) => number) {
    this.users = new LinkedLists(world.capacity + 1);
    this.signal = world.signal;
    this.stateOf = stateOf;
    world.signal.addEventListener('abort', () => {
      for (const { stop } of this.byAsset.values()) stop();
    });
  }

  /** Gives an entity its one asset, or none. */
  set(entity: Entity, asset: T | null): void {
    const former = this.byList[this.users.listOf[entity]];
    if ((former?.asset ?? null) === asset) return;
    this.users.move(entity, asset ? (this.byAsset.get(asset) ?? this.watch(asset)).list : 0);
    if (!former || this.users.first(former.list) !== 0) return;
    former.stop();
    this.byAsset.delete(former.asset);
    this.byList[former.list] = undefined;
    this.freeLists.push(former.list);
  }

  /** Calls `visit` with the users of each asset that was edited since the last call. */
  takeEdits(visit: (entity: Entity) => void): void {
    const { edited, users } = this;
    if (edited.size === 0) return;
    for (const list of edited) for (let user = users.first(list); user !== 0; user = users.next[user]) visit(user);
    edited.clear();
  }

  private watch(asset: T): Watch<T> {
    const list = this.freeLists.pop() ?? this.byList.length;
    let state = this.stateOf(asset);
    const stop = asset.watch(() => {
      if (state !== this.stateOf(asset)) this.edited.add(list);
      state = this.stateOf(asset);
    });
    // An asset may outlast a world, and must not keep one that has ended.
    if (this.signal.aborted) stop();
    const watch = { asset, list, stop };
    this.byAsset.set(asset, watch);
    this.byList[list] = watch;
    return watch;
  }
}
