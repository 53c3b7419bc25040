import { Static } from './components/static.js';
import { EngineCore } from './engine/engine.js';
import type { Engine, EngineOptions } from './engine/engine-api.js';
import { pump } from './engine/loop/pump.js';
import { cameras } from './systems/camera/plugin.js';
import { models } from './systems/model/plugin.js';
import { rendering } from './systems/render/plugin.js';
import { spriteSizes } from './systems/sprite/plugin.js';
import { transforms } from './systems/transform/plugin.js';

export { Camera } from './components/camera.js';
export { Hidden } from './components/hidden.js';
export { Light } from './components/light.js';
export { Material } from './components/material.js';
export { Mesh } from './components/mesh.js';
export { Model } from './components/model.js';
export { Sprite } from './components/sprite.js';
export { Static } from './components/static.js';
export { Transform } from './components/transform.js';
export { loadModel } from './engine/assets/load-model.js';
export { type AssetOptions, loadTexture } from './engine/assets/load-texture.js';
export type { ModelPart, ModelSource } from './engine/assets/model.js';
export type { TextureSource } from './engine/assets/pixels.js';
export { createTexture, type Texture, type TextureOptions } from './engine/assets/texture.js';
export { type Component, type ComponentType, defineComponent, type Initializer } from './engine/ecs/component.js';
export { type Entity, type Field, field } from './engine/ecs/field.js';
export { Not } from './engine/ecs/query.js';
export type { Phase } from './engine/ecs/schedule.js';
export {
  defineResource,
  defineScene,
  type EntityRef,
  type LoadOptions,
  type Plugin,
  type Resource,
  type Scene,
  type System,
  type Time,
  type Viewport,
  type World,
  type WorldEvents,
} from './engine/ecs/world.js';
export type { Engine, EngineEvents, EngineOptions, Stats } from './engine/engine-api.js';
export { type ErrorCode, WindhoverError } from './engine/errors.js';
export { createGeometry, type Geometry, type GeometryOptions } from './engine/geometry/geometry.js';
export { box, cone, cylinder, plane, sphere, torus } from './engine/geometry/primitives.js';
export { euler, setEuler } from './engine/math/rotation.js';
export type { Bounds, Quat, Vec2, Vec3 } from './engine/math/vectors.js';
export { worldBounds } from './systems/drawables/bounds.js';
export { showModel } from './systems/model/show-model.js';
export { teleport, worldMatrix, worldPosition } from './systems/transform/world-space.js';

/** Makes an engine. With no canvas it only simulates, in Node too. Any number of engines can share a page. */
export function createEngine(options: EngineOptions = {}): Engine {
  const plugins = [transforms(), models(), spriteSizes(), cameras(), rendering()];
  return new EngineCore(options, { plugins, staticTag: Static, pump });
}
