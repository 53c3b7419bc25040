import { Camera } from '../../components/camera.js';
import { OnScreen } from '../../components/graphics/on-screen.js';
import type { RenderTarget } from '../../engine/assets/textures/render-target.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { Gpu } from '../../engine/gpu/display.js';
import { AFFINE } from '../../engine/math/affine.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { defineResource, type Plugin, type Resource, type World } from '../../engine/world/world.js';
import { Poses } from '../transform/poses.js';
import { type CameraStore, type CanvasSize, View } from './view.js';

/** Tracks the active cameras and their draw order. */
export class CameraList {
  /** Snaps the eye of a view that has a pixel grid, to match the snapped sprites and text. */
  align: ((view: View) => void) | undefined;
  /** Set by the first plugin that shifts cameras or layers. */
  declare shifter?: { shiftLive(view: View): ReadonlyMap<Entity, Readonly<Vec3>> };
  private readonly world: World;
  private readonly store: CameraStore;
  /** The active cameras, in the order that they became so. */
  private readonly active = new Set<Entity>();
  private readonly viewPool: View[] = [];

  constructor(world: World) {
    this.world = world;
    this.store = world.store(Camera);
    world.observe(Camera, {
      values: false,
      fields: ['active'],
      add: (entity) => this.activate(entity),
      set: (entity) => this.activate(entity),
      remove: (entity) => this.active.delete(entity),
    });
  }

  /** The views to draw on the canvas, from the bottom up, at the frame's time. They are reused in the next frame. */
  drawn(): View[] {
    const views = this.drawnInto(null, this.canvas());
    this.viewPool[views.length] ??= new View();
    if (this.world.query(OnScreen).length > 0)
      views.push(this.viewPool[views.length].aimAtScreen(this.canvas(), views));
    return views;
  }

  /** The same for the cameras that have some target, or none. They are reused at the next call. */
  drawnInto(target: RenderTarget | null, size: CanvasSize): View[] {
    const { world, store, viewPool } = this;
    const { matrices } = world.resource(Poses);
    return this.showing(target).map((camera, i) => {
      viewPool[i] ??= new View();
      if (viewPool[i].aim(camera, store, matrices, camera * AFFINE, size).grid[0]) this.align?.(viewPool[i]);
      return viewPool[i];
    });
  }

  canvas(): CanvasSize {
    const { viewport } = this.world;
    const display = this.world.resource(Gpu);
    const pixels = (side: 'width' | 'height'): number =>
      display?.[side] ?? Math.round(viewport[side] * viewport.pixelRatio);
    return { viewport, width: pixels('width'), height: pixels('height') };
  }

  private activate(entity: Entity): void {
    this.active.delete(entity);
    if (this.store.active[entity]) this.active.add(entity);
  }

  /** The active cameras in draw order, without those that a later camera's clear would erase. */
  showing(target: RenderTarget | null): Entity[] {
    const { store, active } = this;
    for (const entity of this.world.query(Camera))
      if (Boolean(store.active[entity]) !== active.has(entity)) this.activate(entity);
    const clearsAll = (camera: Entity): boolean =>
      store.clear[camera] !== 0 && [0, 0, 1, 1].every((value, i) => store.viewport[camera * 4 + i] === value);
    const sorted = [...active]
      .filter((camera) => store.target[camera] === target)
      .sort((a, b) => store.order[a] - store.order[b] || Number(clearsAll(b)) - Number(clearsAll(a)));
    return sorted.slice(Math.max(0, sorted.findLastIndex(clearsAll)));
  }
}

/** The size of a texture that is drawn into, where a texel stands for a CSS pixel. */
export function sizeOf({ width, height }: { readonly width: number; readonly height: number }): CanvasSize {
  return { viewport: { width, height, pixelRatio: 1 }, width, height };
}

/** A world's cameras. */
export const Cameras: Resource<CameraList> = defineResource('Cameras', (world) => new CameraList(world));

/** Keeps track of the order in which cameras become active. */
export function cameras(): Plugin {
  return (world) => void world.resource(Cameras);
}
