import { mat4, vec3 } from 'gl-matrix';
import type { Camera } from '../../components/camera.js';
import type { Store } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { Viewport } from '../../engine/page/surface.js';
import { SCREEN_LAYER } from '../transform/hierarchy.js';

/** The Camera component's arrays. */
export type CameraStore = Store<typeof Camera.schema>;

/** A canvas's size in CSS pixels, and in drawn pixels. */
export interface CanvasSize {
  readonly viewport: Viewport;
  readonly width: number;
  readonly height: number;
}

const ORIGIN: Vec3 = [0, 0, 0];

/** How far in front of and behind the screen's plane things on it may be, in CSS pixels. */
const SCREEN_DEPTH = 10_000;

/** What a camera sees. Its matrix is camera-relative, which keeps precision far from the origin. */
export class View {
  /** 0 for the view of what is OnScreen. */
  camera: Entity = 0;
  layers = 1;
  clear = true;
  /** The viewport in pixels, from the canvas's top left. */
  readonly rect = { x: 0, y: 0, width: 1, height: 1 };
  readonly eye: Vec3 = [0, 0, 0];
  readonly forward: Vec3 = [0, 0, -1];
  readonly right: Vec3 = [1, 0, 0];
  readonly up: Vec3 = [0, 1, 0];
  /** From eye-relative world space to clip space. */
  readonly clipFromWorld: number[] = new Array<number>(16).fill(0);
  /** The frustum: at depth d between `near` and `far`, it reaches `half + d * slope` above its axis, and `aspect` times that to the side. */
  near = 0;
  far = 0;
  half = 0;
  slope = 0;
  aspect = 1;
  /** Pixels per unit along the world's X and Y, if sprites and text are snapped to whole pixels; or else 0. */
  readonly grid: Vec2 = [0, 0];
  /** Drawn pixels per CSS pixel, in X and Y. */
  protected readonly density: Vec2 = [1, 1];
  private readonly rotation: number[] = new Array<number>(16).fill(0);

  /** False if the camera is degenerate: it has a NaN or a zero size. */
  get valid(): boolean {
    return (
      vec3.length(this.right) > 0.5 && this.clipFromWorld.every(Number.isFinite) && this.eye.every(Number.isFinite)
    );
  }

  /**
   * The far plane for culling. The GPU clips in 32 bits, with most error at the far plane, so a margin keeps whatever
   * it might still draw.
   */
  get farLimit(): number {
    return this.far + Math.abs(this.far) / 20;
  }

  /** `half` for culling, with room for what is snapped into view. */
  get halfLimit(): number {
    return this.half + (this.grid[1] && 4 / this.grid[1]);
  }

  /** Sets the view from a camera whose world matrix starts at `at` in `matrices`. */
  aim(camera: Entity, store: CameraStore, matrices: ArrayLike<number>, at: number, canvas: CanvasSize): this {
    const { eye, forward, up, rect } = this;
    this.begin(camera, store.layers[camera], store.clear[camera] !== 0, store.viewport.subarray(camera * 4), canvas);
    vec3.set(eye, matrices[at + 3], matrices[at + 7], matrices[at + 11]);
    vec3.normalize(forward, vec3.set(forward, -matrices[at + 2], -matrices[at + 6], -matrices[at + 10]));
    vec3.set(up, matrices[at + 1], matrices[at + 5], matrices[at + 9]);

    const snaps = store.fit[camera] === 'pixel';
    let scale = fitScale(store.fit[camera], rect.width / store.width[camera], rect.height / store.height[camera]);
    if (store.letterbox[camera]) {
      for (const [start, size] of [
        ['x', 'width'],
        ['y', 'height'],
      ] as const) {
        const kept = Math.max(1, Math.min(rect[size], Math.round(store[size][camera] * scale)));
        rect[start] += (rect[size] - kept) >> 1;
        rect[size] = kept;
      }
    }
    scale *= store.zoom[camera];
    if (snaps && scale > 1) scale = Math.round(scale);
    const visibleHeight = rect.height / scale;
    const perspective = store.projection[camera] === 'perspective';
    const slope = (Math.tan((store.fov[camera] * DEGREE) / 2) * visibleHeight) / store.height[camera];
    this.project(store.near[camera], store.far[camera], perspective ? 0 : visibleHeight / 2, perspective ? slope : 0);
    if (snaps) {
      // The view's edges go to whole pixels of the world's grid, so that texels stay equal in size as the camera moves.
      eye[0] = (Math.round(eye[0] * scale - rect.width / 2) + rect.width / 2) / scale;
      eye[1] = (Math.round(eye[1] * scale - rect.height / 2) + rect.height / 2) / scale;
      if (Math.hypot(forward[0], forward[1], up[0] * up[1]) < 1e-6) this.grid.fill(scale);
    }
    return this;
  }

  /** Sets the view to screen space, which has a pixel grid if any of the views below it has. */
  aimAtScreen(canvas: CanvasSize, below: readonly View[]): this {
    const { width, height } = canvas.viewport;
    this.begin(0, SCREEN_LAYER, false, [0, 0, 1, 1], canvas);
    if (below.some(({ grid }) => grid[0])) Object.assign(this.grid, this.density);
    vec3.set(this.eye, width / 2, -height / 2, 0);
    vec3.set(this.forward, 0, 0, -1);
    vec3.set(this.up, 0, 1, 0);
    this.project(-SCREEN_DEPTH, SCREEN_DEPTH, (height || 1) / 2, 0, width / height || 1);
    return this;
  }

  /** Projects a world-space point to drawn pixels from the canvas's top left. Z is its depth in front of the camera. */
  toPixels(point: Readonly<Vec3>, out: Vec3 = [0, 0, 0]): Vec3 {
    const { rect } = this;
    const offset = vec3.subtract(out, point, this.eye);
    const depth = vec3.dot(offset, this.forward);
    const halfHeight = this.half + depth * this.slope;
    const x = rect.x + (rect.width * (1 + vec3.dot(offset, this.right) / (halfHeight * this.aspect))) / 2;
    return vec3.set(out, x, rect.y + (rect.height * (1 - vec3.dot(offset, this.up) / halfHeight)) / 2, depth) as Vec3;
  }

  private begin(
    camera: Entity,
    layers: number,
    clear: boolean,
    fractions: ArrayLike<number>,
    { viewport, width, height }: CanvasSize,
  ): void {
    const { rect } = this;
    this.camera = camera;
    this.layers = layers;
    this.clear = clear;
    this.grid.fill(0);
    this.density[0] = width / viewport.width || 1;
    this.density[1] = height / viewport.height || 1;
    // Both edges are rounded, so that neighbouring views meet with no gap.
    rect.x = Math.round(fractions[0] * width);
    rect.y = Math.round(fractions[1] * height);
    rect.width = Math.max(1, Math.round((fractions[0] + fractions[2]) * width) - rect.x);
    rect.height = Math.max(1, Math.round((fractions[1] + fractions[3]) * height) - rect.y);
  }

  /** Sets the frustum, and the matrix from that and the view's directions. */
  project(
    near: number,
    far: number,
    half: number,
    slope: number,
    aspect: number = this.rect.width / this.rect.height,
  ): void {
    const { rotation, clipFromWorld } = this;
    mat4.lookAt(rotation, ORIGIN, this.forward, this.up);
    vec3.set(this.right, rotation[0], rotation[4], rotation[8]);
    vec3.set(this.up, rotation[1], rotation[5], rotation[9]);
    if (slope > 0) mat4.perspective(clipFromWorld, 2 * Math.atan(slope), aspect, near, far);
    else mat4.ortho(clipFromWorld, -half * aspect, half * aspect, -half, half, near, far);
    mat4.multiply(clipFromWorld, clipFromWorld, rotation);
    this.near = near;
    this.far = far;
    this.half = half;
    this.slope = slope;
    this.aspect = aspect;
  }
}

/** Sets a view to a square frustum along a direction, for a light. A `slope` of 0 is orthographic. */
export function aimAlong(
  view: View,
  eye: Readonly<Vec3>,
  forward: Readonly<Vec3>,
  frustum: Pick<View, 'near' | 'far' | 'half' | 'slope'>,
): void {
  vec3.copy(view.eye, eye);
  vec3.copy(view.forward, forward);
  vec3.copy(view.up, Math.abs(forward[1]) > 0.999 ? [0, 0, 1] : [0, 1, 0]);
  view.project(frustum.near, frustum.far, frustum.half, frustum.slope, 1);
}

/** Pixels per unit, given the scales at which the camera's area would just fit horizontally and vertically. */
function fitScale(fit: CameraStore['fit'][number], across: number, down: number): number {
  if (fit === 'height' || fit === 'width') return fit === 'height' ? down : across;
  if (fit === 'cover') return Math.max(across, down);
  const contained = Math.min(across, down);
  return fit === 'pixel' && contained >= 1 ? Math.floor(contained) : contained;
}
