import { Installed, Owner } from '../../../harness.js';
import type { Scene, Settings, World } from '../../../index.js';

/** The loaders whose files may name other files. */
export const WITH_SIDE_FILES = ['loadBitmapFont', 'loadModel', 'loadSpriteSheet', 'loadTileMap'] as const;

export type LoaderWithSideFiles = (typeof WITH_SIDE_FILES)[number];

/** What running a scene has shown of it. */
export interface Survey {
  readonly title: string | undefined;
  readonly settings: Settings;
  readonly isWallpaper: boolean;
  readonly listens: boolean;
  readonly readsInput: boolean;
  /** All that its page has asked for: by a path if that was on its own server. */
  readonly requests: readonly { readonly address: string; readonly own: boolean; readonly fetched: boolean }[];
}

/** Looks over a scene that is running in this page, given each world that it has had. */
export function surveyOf({ title, settings = {} }: Scene, worlds: readonly World[]): Survey {
  const hosted = worlds.flatMap((world) => world.resource(Installed).surroundings ?? []);
  const reads = (device: string): boolean => worlds.some((world) => world.resource(Owner)?.claims.has(device));
  const requests = (performance.getEntriesByType('resource') as PerformanceResourceTiming[]).flatMap(
    ({ name, initiatorType }) => {
      const { origin, pathname, protocol } = new URL(name);
      const own = origin === location.origin;
      if (!protocol.startsWith('http') || (own && pathname.startsWith('/.windhover/'))) return [];
      return { address: own ? pathname.slice(1) : name, own, fetched: initiatorType === 'fetch' };
    },
  );
  return {
    title,
    settings,
    requests,
    isWallpaper: hosted.length > 0,
    listens: hosted.some(({ listens }) => listens),
    readsInput: ['keys', 'pointer', 'wheel', 'gamepad'].some(reads),
  };
}
