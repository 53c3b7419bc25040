import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Playback } from './player.js';

/** Something that played to its end. */
export type AnimationEnd =
  | { readonly kind: 'playback'; readonly playback: Playback }
  | { readonly kind: 'clip' | 'path' | 'flipbook'; readonly entity: Entity };

declare module '../../engine/world/world.js' {
  interface WorldEvents {
    /** A playback finished, or a clip, path or flipbook whose mode is 'once' reached its end. */
    animationend: AnimationEnd;
  }
}
