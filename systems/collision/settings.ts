import { defineResource, type Resource } from '../../engine/world/world.js';

/** What other plugins may know and ask of collisions. It is apart from the rest, which their bundles then do not carry. */
export interface CollisionSettings {
  /** Whether the world has the plugin. */
  enabled: boolean;
  /** Makes every move seamless: for a plugin that builds surfaces out of many colliders. */
  seamless: boolean;
}

export const Collisions: Resource<CollisionSettings> = defineResource('Collisions', () => ({
  enabled: false,
  seamless: false,
}));
