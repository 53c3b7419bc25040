import { Installed, Owner } from '../../harness.js';
import type { Scene, Settings, World } from '../../index.js';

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

/** Looks over a scene that is running in this page. */
export function surveyOf({ title, settings = {} }: Scene, world: World): Survey {
  const { surroundings } = world.resource(Installed);
  const claims = world.resource(Owner)?.claims;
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
    isWallpaper: surroundings !== undefined,
    listens: surroundings?.listens ?? false,
    readsInput: ['keys', 'pointer', 'wheel', 'gamepad'].some((device) => claims?.has(device)),
  };
}
