// The GPU layer, for plugins that draw. It is the one entry that is not yet stable: any release may change it.

export { Interpolation } from './engine/core/simulation.js';
export { bufferGlsl } from './engine/gpu/buffers/buffer-glsl.js';
export { bufferUniforms } from './engine/gpu/buffers/buffer-mirrors.js';
export type { Device } from './engine/gpu/device/device.js';
export type { Program, ShaderSource, Uniforms } from './engine/gpu/device/program.js';
export { type Display, Gpu } from './engine/gpu/display.js';
export { ATLAS_GLSL, COLOR_GLSL } from './engine/gpu/glsl/chunks.js';
export { QUADS_AN_INSTANCE, Quads } from './engine/gpu/meshes/quads.js';
export { fitsAtlas } from './engine/gpu/textures/atlas.js';
export { AFFINE } from './engine/math/affine.js';
export { parseColor } from './engine/math/color.js';
export { Cameras } from './systems/camera/plugin.js';
export type { View } from './systems/camera/view.js';
export type { VisibleList } from './systems/culling/visible.js';
export { DEFAULT_STYLE, type ShaderPart } from './systems/drawables/appearance.js';
export type { CustomDraw } from './systems/drawables/custom-draw.js';
export { Drawables } from './systems/drawables/list.js';
export { type Quad, type QuadGroup, QuadGroups } from './systems/drawables/quad-groups.js';
export { Watched } from './systems/drawables/watched.js';
export type { KernelVariant } from './systems/graphics/kernels/call.js';
export { runKernelVariants } from './systems/graphics/kernels/run-kernel.js';
export { Tints } from './systems/graphics/sprite/tints.js';
export { clearColor, type Feature, type Renderer, Rendering } from './systems/render/renderer.js';
export { JumpWatch } from './systems/transform/jumps.js';
export { Poses } from './systems/transform/poses.js';
