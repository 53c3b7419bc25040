import { vec3 } from 'gl-matrix';
import { Camera } from '../../../components/camera.js';
import { Collider } from '../../../components/gameplay/collider.js';
import { DebugView } from '../../../components/graphics/debug-view.js';
import { Light } from '../../../components/light.js';
import type { ComponentType } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import { AFFINE, transform } from '../../../engine/math/affine.js';
import { DEGREE } from '../../../engine/math/rotation.js';
import { cornerOf, type Vec3 } from '../../../engine/math/vectors.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { cameraView } from '../../camera/live-view.js';
import type { View } from '../../camera/view.js';
import { Colliders } from '../../collision/colliders.js';
import { trimmedBox } from '../../collision/shapes/masks.js';
import { Shape } from '../../collision/shapes/shape.js';
import { localBounds } from '../../drawables/bounds.js';
import { Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import { markSolidSide, outlineShape } from './collider-lines.js';
import { along, type LineColor, Lines } from './lines.js';

const COLORS = {
  bounds: [0, 1, 1],
  collider: [0, 1, 0],
  sensor: [1, 0.5, 0],
  light: [1, 1, 0],
  camera: [1, 0, 1],
  grid: [0.3, 0.3, 0.3],
} satisfies Record<string, LineColor>;

// biome-ignore format: a table
const AXES: readonly Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** Draws the parts that a DebugView asks for into every view. */
export function debugView(): Plugin {
  return (world) => {
    world.provide(DebugView);
    const afterObjects = (view: View, device: Device): void => {
      const [entity] = world.query(DebugView);
      const { counts } = device;
      if (!entity) return;
      const wanted = world.get(entity, DebugView);
      const gizmos = new Gizmos(world, view);
      if (wanted.grid && view.clear) gizmos.grid();
      counts.drawCalls += gizmos.lines.flush(device, true);
      if (wanted.axes && view.clear) gizmos.axes();
      for (const part of ['bounds', 'colliders', 'lights', 'cameras'] as const) if (wanted[part]) gizmos[part]();
      counts.drawCalls += gizmos.lines.flush(device, false);
    };
    world.resource(Rendering)?.add('debug', () => ({ afterObjects }));
  };
}

/** The lines for one view. */
class Gizmos {
  readonly lines: Lines;
  private readonly world: World;
  private readonly view: View;

  constructor(world: World, view: View) {
    this.world = world;
    this.view = view;
    this.lines = new Lines(view);
  }

  /** On the ground; or in the XY plane, for a flat view along Z. Its cells are a power of ten that suits the view. */
  grid(): void {
    const { view, lines } = this;
    const [u, v] = view.slope === 0 && Math.abs(view.forward[2]) > 0.999 ? [AXES[0], AXES[1]] : [AXES[0], AXES[2]];
    const cell = 10 ** Math.round(Math.log10(this.sizeAt([0, 0, 0])));
    // An orthographic camera may be any way back along its axis, so there the grid lies where that axis meets it.
    const rise = view.forward[v[1] ? 2 : 1];
    const intersects = view.slope === 0 && Math.abs(rise) > 1e-3;
    const focus = intersects ? along(view.eye, view.forward, -view.eye[v[1] ? 2 : 1] / rise) : view.eye;
    const centre = [u, v].reduce<Vec3>(
      (sum, axis) => along(sum, axis, Math.round(vec3.dot(focus, axis) / cell) * cell),
      [0, 0, 0],
    );
    for (let i = -50; i <= 50; i++) {
      for (const [across, down] of [
        [u, v],
        [v, u],
      ]) {
        const middle = along(centre, across, i * cell);
        lines.line(along(middle, down, -50 * cell), along(middle, down, 50 * cell), COLORS.grid);
      }
    }
  }

  axes(): void {
    for (const axis of AXES) this.lines.line([0, 0, 0], along([0, 0, 0], axis, 3 * this.sizeAt([0, 0, 0])), axis);
  }

  bounds(): void {
    for (const [entity, matrix] of this.shown()) {
      for (const box of localBounds(this.world, entity))
        this.lines.box((i) => transform([0, 0, 0], matrix, cornerOf(box, i), 1), COLORS.bounds);
    }
  }

  colliders(): void {
    const { world, lines } = this;
    for (const [entity, matrix] of this.shown(Collider)) {
      const shape = trimmedBox(world.resource(Colliders).shapes.read(entity, new Shape(), matrix), new Shape());
      const { sensor, oneWay } = world.store(Collider);
      const color = sensor[entity] ? COLORS.sensor : COLORS.collider;
      if (shape.isEmpty) continue;
      outlineShape(lines, shape, color);
      if (oneWay[entity]) markSolidSide(lines, shape, this.sizeAt(shape.centre) / 2, color);
    }
  }

  lights(): void {
    const { world, lines } = this;
    for (const [entity, m] of this.shown(Light)) {
      const { type, range, angle } = world.get(entity, Light);
      const at: Vec3 = [m[3], m[7], m[11]];
      const sides = AXES.map((axis) => vec3.normalize([0, 0, 0], transform([0, 0, 0], m, axis, 0)) as Vec3);
      const size = this.sizeAt(at);
      if (type === 'point')
        for (let i = 0; i < 3; i++) lines.circle(at, sides[i], sides[(i + 1) % 3], range || size / 2, COLORS.light);
      if (type !== 'directional' && type !== 'spot') continue;
      const length = (type === 'spot' && range) || 3 * size;
      const [start, end] = type === 'spot' ? [0, length * Math.sin(angle * DEGREE)] : [size / 2, size / 2];
      const far = along(at, sides[2], type === 'spot' ? -length * Math.cos(angle * DEGREE) : -length);
      lines.circle(type === 'spot' ? far : at, sides[0], sides[1], end, COLORS.light);
      for (const side of sides.slice(0, 2))
        for (const sign of [-1, 1])
          lines.line(along(at, side, sign * start), along(far, side, sign * end), COLORS.light);
    }
  }

  cameras(): void {
    for (const [entity] of this.shown(Camera)) {
      if (entity === this.view.camera) continue;
      const other = cameraView(this.world, entity);
      this.lines.box(
        (i) => other.pointAt(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? other.far : other.near),
        COLORS.camera,
      );
    }
  }

  /** A length that looks about a twentieth of the view's height at a point. */
  private sizeAt(point: Vec3): number {
    const { half, slope, eye } = this.view;
    return (half + Math.max(1, vec3.distance(point, eye)) * slope) / 10;
  }

  /** The entities on this view's layers, each with its interpolated world matrix. */
  private shown(...components: ComponentType[]): [Entity, Float32Array][] {
    const { matrices, hierarchy } = this.world.resource(Poses);
    return this.world
      .query(...components)
      .filter((entity) => hierarchy.layers[entity] & this.view.layers)
      .map((entity) => [entity, matrices.subarray(entity * AFFINE, (entity + 1) * AFFINE)]);
  }
}
