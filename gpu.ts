// The GPU layer, for plugins that draw. It is the one entry that is not yet stable: any release may change it.

export type { Device, Program, ShaderSource } from './engine/gpu/device.js';
export { type Display, Gpu } from './engine/gpu/display.js';
export { ActiveView } from './systems/camera/plugin.js';
export type { View } from './systems/camera/view.js';
