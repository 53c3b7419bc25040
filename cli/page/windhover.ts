// What a scene gets for 'windhover' from the command and the test kit: the same, with loaders that a replay can follow,
// and functions that note their arguments for the warnings of mistakes.
import * as windhover from '../../index.js';
import { tracked } from './loads.js';

export * from '../../index.js';
export { after, every, group, onCollision, sequence, tween } from './mistakes/calls.js';

export const loadBitmapFont: typeof windhover.loadBitmapFont = tracked(windhover.loadBitmapFont);
export const loadCubeTexture: typeof windhover.loadCubeTexture = tracked(windhover.loadCubeTexture);
export const loadFont: typeof windhover.loadFont = tracked(windhover.loadFont);
export const loadHdr: typeof windhover.loadHdr = tracked(windhover.loadHdr);
export const loadJson = tracked(windhover.loadJson) as typeof windhover.loadJson;
export const loadSpriteSheet: typeof windhover.loadSpriteSheet = tracked(windhover.loadSpriteSheet);
export const loadModel: typeof windhover.loadModel = tracked(windhover.loadModel);
export const loadSound: typeof windhover.loadSound = tracked(windhover.loadSound);
export const loadText: typeof windhover.loadText = tracked(windhover.loadText);
export const loadTexture: typeof windhover.loadTexture = tracked(windhover.loadTexture);
export const loadTileMap: typeof windhover.loadTileMap = tracked(windhover.loadTileMap);
export const readBuffer = tracked(windhover.readBuffer) as typeof windhover.readBuffer;
