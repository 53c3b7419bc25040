import { Backdrop as BackdropComponent } from './components/drawing/backdrop.js';
import { Billboard as BillboardComponent } from './components/drawing/billboard.js';
import { DrawOrder as DrawOrderComponent } from './components/drawing/draw-order.js';
import { Flash as FlashComponent } from './components/drawing/flash.js';
import { NineSlice as NineSliceComponent } from './components/drawing/nine-slice.js';
import { Tiling as TilingComponent } from './components/drawing/tiling.js';
import { Tint as TintComponent } from './components/drawing/tint.js';
import { Sprite as SpriteComponent } from './components/graphics/sprite.js';

export { Model } from './components/graphics/model.js';
export { showModel } from './systems/model/show-model.js';

import { Static as StaticTag } from './components/tags/static.js';
import { EngineCore } from './engine/core/engine.js';
import type { Engine, EngineOptions } from './engine/core/engine-api.js';
import { pump } from './engine/loop/pump.js';
import type { Settings } from './engine/world/settings.js';
import type { Plugin, Scene } from './engine/world/world.js';
import { cameras } from './systems/camera/plugin.js';
import { billboarding } from './systems/graphics/sprite/billboarding.js';
import { spriteDetails } from './systems/graphics/sprite/details.js';
import { spriteSizes } from './systems/graphics/sprite/plugin.js';
import { sorting } from './systems/graphics/sprite/sorting.js';
import { tinting } from './systems/graphics/sprite/tinting.js';
import { models } from './systems/model/plugin.js';
import { rendering } from './systems/render/plugin.js';
import { staticCulling } from './systems/render/static-culling.js';
import { tileMaps as tileMapsPlugin } from './systems/tilemap/plugin.js';
import { transforms } from './systems/transform/plugin.js';
import { type RunningWallpaper, type WallpaperOptions, WallpaperShell } from './systems/wallpaper/shell/shell.js';

export { Animator } from './components/animation/animator.js';
export { Flipbook } from './components/animation/flipbook.js';
export { FollowPath } from './components/animation/follow-path.js';
export { MorphWeight } from './components/animation/morph-weight.js';
export { Spin } from './components/animation/spin.js';
export { Velocity } from './components/animation/velocity.js';
export type { AnyShader } from './components/asset-fields.js';
export { Camera } from './components/camera.js';
export { CameraBounds } from './components/gameplay/camera-bounds.js';
export { CameraShake } from './components/gameplay/camera-shake.js';
export { Collider } from './components/gameplay/collider.js';
export { FirstPerson } from './components/gameplay/first-person.js';
export { Follow } from './components/gameplay/follow.js';
export { Interactive } from './components/gameplay/interactive.js';
export { LookAt } from './components/gameplay/look-at.js';
export { Orbit } from './components/gameplay/orbit.js';
export { Parallax } from './components/gameplay/parallax.js';
export { ParallaxLayer } from './components/gameplay/parallax-layer.js';
export { Speaker } from './components/gameplay/speaker.js';
export { Attractor } from './components/graphics/attractor.js';
export { DebugView } from './components/graphics/debug-view.js';
export { type Effect, Effects } from './components/graphics/effects.js';
export { Emitter, type ParticleUpdate } from './components/graphics/emitter.js';
export { Environment } from './components/graphics/environment.js';
export { Fog } from './components/graphics/fog.js';
export { OnScreen } from './components/graphics/on-screen.js';
export { Sky } from './components/graphics/sky.js';
export { Text } from './components/graphics/text.js';
export { type MapObject, type SolidRule, type TileCollision, TileMap } from './components/graphics/tile-map.js';
export { Light } from './components/light.js';
export { Material } from './components/material.js';
export { Mesh } from './components/mesh.js';
export { Hidden } from './components/tags/hidden.js';
export { Layers } from './components/tags/layers.js';
export { Name } from './components/tags/name.js';
export { Transform } from './components/transform.js';
export type { CopyOptions } from './engine/assets/buffers/copying.js';
export type { StructFields } from './engine/assets/buffers/struct.js';
export { defineStruct, type Struct, type StructItem } from './engine/assets/buffers/struct.js';
export { createBuffer, readBuffer, readBufferSync, type TypedBuffer } from './engine/assets/buffers/typed-buffer.js';
export { type Clip, createClip, type TrackOptions } from './engine/assets/clip.js';
export { type Font, loadFont } from './engine/assets/font.js';
export { createGeometry, type Geometry, type GeometryOptions } from './engine/assets/geometry/geometry.js';
export type {
  BoxOptions,
  CylinderOptions,
  PlaneOptions,
  SphereOptions,
  TorusOptions,
} from './engine/assets/geometry/primitives.js';
export { box, cone, cylinder, plane, sphere, torus } from './engine/assets/geometry/primitives.js';
export type { TerrainOptions } from './engine/assets/geometry/terrain.js';
export { type Terrain, terrain } from './engine/assets/geometry/terrain.js';
export type { TubeOptions } from './engine/assets/geometry/tube.js';
export { tube } from './engine/assets/geometry/tube.js';
export type { TextureSource } from './engine/assets/images/pixels.js';
export { loadBitmapFont } from './engine/assets/load-bitmap-font.js';
export type { AssetOptions, AssetSource } from './engine/assets/loading/load-asset.js';
export { loadJson, loadText } from './engine/assets/loading/load-data.js';
export { type LoadProgress, onLoadProgress } from './engine/assets/loading/progress.js';
export type { ModelPart, ModelSource } from './engine/assets/model.js';
export type { KernelOptions } from './engine/assets/shaders/kernel.js';
export { defineKernel, type Kernel } from './engine/assets/shaders/kernel.js';
export type { ShaderOptions } from './engine/assets/shaders/shader.js';
export { defineShader, type Shader } from './engine/assets/shaders/shader.js';
export type { ToneOptions } from './engine/assets/sound.js';
export { createSound, createTone, loadSound, type Sound } from './engine/assets/sound.js';
export { type CubeTexture, createCubeTexture, loadCubeTexture } from './engine/assets/textures/cube-texture.js';
export type { GridAnimation } from './engine/assets/textures/grid-animations.js';
export { loadHdr } from './engine/assets/textures/hdr-texture.js';
export { loadTexture } from './engine/assets/textures/load-texture.js';
export type { RenderTargetOptions } from './engine/assets/textures/render-target.js';
export { createRenderTarget, type RenderTarget } from './engine/assets/textures/render-target.js';
export type { GridOptions } from './engine/assets/textures/sprite-sheet.js';
export { createSpriteSheet, loadSpriteSheet, type SpriteSheet } from './engine/assets/textures/sprite-sheet.js';
export { createTexture, drawTexture, type Texture, type TextureOptions } from './engine/assets/textures/texture.js';
export type { MapLayer, MapLevel, MapProperties, MapProperty, Tile, TileMapSource } from './engine/assets/tile-map.js';
export { type ErrorCode, WindhoverError } from './engine/base/errors.js';
export type { Engine, EngineEvents, EngineOptions, RenderMode, Stats } from './engine/core/engine-api.js';
export type { Observer } from './engine/ecs/observers.js';
export type { QueryTerm } from './engine/ecs/query.js';
export { Not } from './engine/ecs/query.js';
export type { Phase, SystemOrder } from './engine/ecs/schedule.js';
export type { ComponentOptions, Inputs, Schema, Store, Values } from './engine/ecs/schema/component.js';
export {
  type Component,
  type ComponentType,
  defineComponent,
  type Initializer,
} from './engine/ecs/schema/component.js';
export type { VectorInput } from './engine/ecs/schema/field.js';
export { type Entity, type Field, field } from './engine/ecs/schema/field.js';
export { createLiveTexture } from './engine/gpu/textures/live-texture.js';
export type { InputEvent } from './engine/input/events.js';
export type { Input } from './engine/input/input.js';
export type { Pointer } from './engine/input/pointer.js';
export type { Time } from './engine/loop/time.js';
export type { Easing } from './engine/math/easing.js';
export type { EllipseOptions } from './engine/math/path.js';
export { bezierPath, catmullRomPath, ellipsePath, type Path } from './engine/math/path.js';
export { euler, setEuler } from './engine/math/rotation.js';
export type { Bounds, Quat, Vec2, Vec3 } from './engine/math/vectors.js';
export type { HostState } from './engine/page/host-state.js';
export type { Viewport } from './engine/page/surface.js';
export { CurrentEngine, type EngineInfo } from './engine/world/engine-info.js';
export type { Setting, Settings, SettingValues } from './engine/world/settings.js';
export {
  defineResource,
  defineScene,
  type EntityRef,
  type LoadOptions,
  type Plugin,
  type Resource,
  type Scene,
  type System,
  type World,
  type WorldEvents,
} from './engine/world/world.js';
export type { AnimationEnd } from './systems/animation/events.js';
export type { PlayOptions } from './systems/animation/player.js';
export { type Playback, play } from './systems/animation/player.js';
export { animation } from './systems/animation/plugin.js';
export type { TweenOptions, TweenValues } from './systems/animation/timeline.js';
export { type Animation, group, sequence, tween } from './systems/animation/timeline.js';
export type { TimerOptions } from './systems/animation/timers.js';
export { after, every } from './systems/animation/timers.js';
export type { Ray } from './systems/camera/live-view.js';
export { type CastHit, type CastOptions, castRay, castShape } from './systems/collision/casts.js';
export type { Collision } from './systems/collision/contacts.js';
export type { MoveOptions } from './systems/collision/move-and-slide.js';
export { type MoveResult, moveAndSlide } from './systems/collision/move-and-slide.js';
export { collisions, onCollision } from './systems/collision/plugin.js';
export type { RegionOptions } from './systems/collision/queries.js';
export { overlaps, queryBox, querySphere } from './systems/collision/queries.js';
export type { CastShape } from './systems/collision/shapes/described.js';
export { worldBounds } from './systems/drawables/bounds.js';
export type { SoundOptions } from './systems/gameplay/audio/plugin.js';
export { audio, playSound, setMasterVolume } from './systems/gameplay/audio/plugin.js';
export { cameraControls } from './systems/gameplay/controls/plugin.js';
export { parallax } from './systems/gameplay/parallax/plugin.js';
export { pick, screenToRay, screenToWorld, worldToScreen } from './systems/gameplay/picking/pick.js';
export { type EntityPointerEvent, pointerEvents } from './systems/gameplay/picking/plugin.js';
export type { RaycastOptions } from './systems/gameplay/picking/raycast.js';
export { type Hit, raycast } from './systems/gameplay/picking/raycast.js';
export type { BufferGeometryOptions } from './systems/graphics/buffers/geometry.js';
export { bufferGeometry } from './systems/graphics/buffers/geometry.js';
export { bufferTexture } from './systems/graphics/buffers/texture.js';
export { debugView } from './systems/graphics/debug/plugin.js';
export { dither, greyscale, invert, scanlines, sepia, toneMap, vignette } from './systems/graphics/effects/colors.js';
export { bloom, blur, edges, fxaa, pixelate, shaderEffect } from './systems/graphics/effects/filters.js';
export { effects } from './systems/graphics/effects/plugin.js';
export { type Compute, createCompute } from './systems/graphics/kernels/compute.js';
export { runKernel } from './systems/graphics/kernels/run-kernel.js';
export { materials } from './systems/graphics/materials/plugin.js';
export { defineParticleUpdate } from './systems/graphics/particles/kernels.js';
export { particleBuffer, particles } from './systems/graphics/particles/plugin.js';
export { shaders } from './systems/graphics/shaders/plugin.js';
export type { ShadowOptions } from './systems/graphics/shadows/plugin.js';
export { shadows } from './systems/graphics/shadows/plugin.js';
export { sky } from './systems/graphics/sky/plugin.js';
export type { PixelData } from './systems/graphics/targets/capture.js';
export { captureImage, captureStream, readPixels } from './systems/graphics/targets/capture.js';
export { renderTargets } from './systems/graphics/targets/plugin.js';
export { text } from './systems/graphics/text/plugin.js';
export type { ModelOptions } from './systems/model/formats/format.js';
export { loadModel } from './systems/model/load-model.js';
export { cellToWorld, getTile, setTile, type TileInput, worldToCell } from './systems/tilemap/cells.js';
export { type FindPathOptions, findPath } from './systems/tilemap/paths/find-path.js';
export {
  type CreateTileMapOptions,
  createTileMap,
  type TileOptions,
} from './systems/tilemap/source/create-tile-map.js';
export { loadTileMap, type TileMapOptions } from './systems/tilemap/source/load-tile-map.js';
export { angleOf } from './systems/transform/angles.js';
export { findChild, teleport, worldMatrix, worldPosition } from './systems/transform/world-space.js';
export type { AudioLevels } from './systems/wallpaper/audio.js';
export type { WallpaperGlobal } from './systems/wallpaper/hosts/bridge.js';
export { wallpaper } from './systems/wallpaper/plugin.js';
export { createSettingsPanel } from './systems/wallpaper/settings-panel.js';
export { adaptRenderScale } from './systems/wallpaper/shell/dynamic-resolution.js';
export type { RunningWallpaper, WallpaperOptions } from './systems/wallpaper/shell/shell.js';
export { Wallpaper, type WallpaperInfo } from './systems/wallpaper/state.js';

/** The core plugins that are needed only if a program imports certain names. A bundler tree-shakes them from any other. */
const optionalPlugins = new Set<() => Plugin>();

function withPlugins<T>(exported: T, ...plugins: (() => Plugin)[]): T {
  for (const plugin of plugins) optionalPlugins.add(plugin);
  return exported;
}

/** An unlit, blended image in the entity's XY plane. Sprites are sorted by depth, by DrawOrder and then by spawn order. */
export const Sprite = /* @__PURE__ */ withPlugins(SpriteComponent, spriteSizes);

/** Sorts an entity and its children among the blended things at their depth: by `order`, then by Y, then by spawn order. */
export const DrawOrder = /* @__PURE__ */ withPlugins(DrawOrderComponent, sorting);

/** Multiplies the colour and the opacity of all that an entity and its descendants draw. Nested tints multiply. */
export const Tint = /* @__PURE__ */ withPlugins(TintComponent, tinting);

/** Blends an entity's Sprite and Text towards a solid colour, keeping their alpha: a hit flash. Children are left as they are. */
export const Flash = /* @__PURE__ */ withPlugins(FlashComponent, spriteDetails);

/** Keeps the borders of a Sprite's texture at their own size, and stretches what is between them. With Tiling, that repeats instead. */
export const NineSlice = /* @__PURE__ */ withPlugins(NineSliceComponent, spriteDetails);

/** Fills a Sprite's rectangle with copies of its texture, from the top left. */
export const Tiling = /* @__PURE__ */ withPlugins(TilingComponent, spriteDetails);

/** Repeats an entity's Sprite without end, to fill whatever each camera shows. */
export const Backdrop = /* @__PURE__ */ withPlugins(BackdropComponent, spriteDetails);

/** Turns the sprites and text of an entity and its descendants, as one, to face each camera that draws them. */
export const Billboard = /* @__PURE__ */ withPlugins(BillboardComponent, billboarding);

/** A promise that the entity gets no raw writes, so it is never scanned for changes. `world.set` still works. */
export const Static = /* @__PURE__ */ withPlugins(StaticTag, staticCulling);

/** Draws each TileMap, and spawns its layers, its objects and, with `collisions()`, its colliders. */
export const tileMaps = /* @__PURE__ */ withPlugins(tileMapsPlugin, spriteSizes, staticCulling);

/** Makes an engine. With no canvas it only simulates, in Node too. Any number of engines can share a page. */
export function createEngine(options: EngineOptions = {}): Engine {
  const plugins = [transforms, models, ...optionalPlugins, cameras, rendering].map((make) => make());
  return new EngineCore(options, { plugins, staticTag: StaticTag, pump });
}

/**
 * Runs a scene as a live wallpaper, as an export does: at low power, responding to wallpaper hosts, and restarting after
 * any failure. An `interactive` one is a game: it has the display's rate and pixels, and stops to show an error. Call it in
 * the page's first script, since some hosts look for it only once.
 */
export function runWallpaper<S extends Settings>(
  scene: Scene<unknown, S>,
  options: WallpaperOptions = {},
): RunningWallpaper {
  return new WallpaperShell(scene as Scene, options, createEngine);
}
