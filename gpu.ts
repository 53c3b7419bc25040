// The GPU layer, for plugins that draw. It is the one entry that is not yet stable: any release may change it.

export type { Device } from './engine/gpu/device.js';
export { type Display, Gpu } from './engine/gpu/display.js';
export type { Program, ShaderSource } from './engine/gpu/program.js';
export { Cameras } from './systems/camera/plugin.js';
export type { View } from './systems/camera/view.js';
export { Drawables } from './systems/drawables/list.js';
export { type Quad, type QuadGroup, QuadGroups } from './systems/drawables/quad-groups.js';
export { type Feature, Rendering } from './systems/render/renderer.js';
export { Poses } from './systems/transform/poses.js';
