import atlas from './atlas.glsl';
import color from './color.glsl';

/** GLSL for a fragment stage that defines `sampleAtlas`, with the uniforms `atlas` and `atlasTexel`. */
export const ATLAS_GLSL: string = atlas;

/** GLSL that defines `toDisplay` and `fromDisplay`. */
export const COLOR_GLSL: string = color;
