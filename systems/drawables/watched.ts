import type { Asset } from '../../engine/assets/asset.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';

/** Wakes an on-demand world when an asset is edited, for assets that its last frame drew with no material key. */
export class AssetWatch {
  private readonly world: World;
  private readonly stops = new Map<Pick<Asset, 'watch'>, () => void>();
  private readonly drawn = new Set<Pick<Asset, 'watch'>>();

  constructor(world: World) {
    this.world = world;
    const watchAssets = (): void => this.forgetUndrawn();
    world.addSystem('afterDraw', watchAssets);
    world.signal.addEventListener('abort', () => {
      this.drawn.clear();
      this.forgetUndrawn();
    });
  }

  /** Marks an asset as drawn in this frame. */
  add(asset: Pick<Asset, 'watch'>): void {
    this.drawn.add(asset);
    if (!this.stops.has(asset)) this.stops.set(asset, asset.watch(this.world.invalidate));
  }

  private forgetUndrawn(): void {
    for (const [asset, stop] of this.stops) {
      if (this.drawn.has(asset)) continue;
      stop();
      this.stops.delete(asset);
    }
    this.drawn.clear();
  }
}

/** The assets that a world watches for its plugins. */
export const Watched: Resource<AssetWatch> = defineResource('Watched', (world) => new AssetWatch(world));
