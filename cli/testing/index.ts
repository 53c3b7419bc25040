// windhover/testing: opens scenes for any test runner.

export { firstDifference, type Hashes, hashWorld, type Replay, type ReplayEvent } from '../../harness.js';
export type { Tolerance } from '../golden/compare.js';
export type { Picture } from '../golden/picture.js';
export { type OpenSceneOptions, openScene } from './open-scene.js';
export type { TestScene } from './test-scene.js';
