import { mat4, vec3 } from 'gl-matrix';
import type { Camera } from '../../components/camera.js';
import type { Store } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { Vec3 } from '../../engine/math/vectors.js';

const ORIGIN: Vec3 = [0, 0, 0];

/** What a camera sees. Its matrix is for positions measured from the eye, which keeps precision far from the origin. */
export class View {
  /** The camera; 0 when there is none. */
  camera: Entity = 0;
  readonly eye: Vec3 = [0, 0, 0];
  readonly forward: Vec3 = [0, 0, -1];
  /** From eye-relative world space to clip space. */
  readonly clipFromWorld: number[] = new Array<number>(16).fill(0);
  /** The six planes of the frustum in world space, as a unit normal that points inwards and an offset. */
  readonly planes = new Float64Array(24);
  private readonly up: Vec3 = [0, 1, 0];
  private readonly rotation: number[] = new Array<number>(16).fill(0);

  /** Looks through a camera whose world transform is at `at` in `matrices`. */
  aim(
    camera: Entity,
    lens: Store<typeof Camera.schema>,
    matrices: ArrayLike<number>,
    at: number,
    aspect: number,
  ): void {
    const { eye, forward, up, rotation, clipFromWorld } = this;
    this.camera = camera;
    vec3.set(eye, matrices[at + 3], matrices[at + 7], matrices[at + 11]);
    vec3.normalize(forward, vec3.set(forward, -matrices[at + 2], -matrices[at + 6], -matrices[at + 10]));
    vec3.set(up, matrices[at + 1], matrices[at + 5], matrices[at + 9]);
    mat4.lookAt(rotation, ORIGIN, forward, up);
    if (lens.projection[camera] === 'perspective') {
      mat4.perspective(clipFromWorld, lens.fov[camera] * DEGREE, aspect, lens.near[camera], lens.far[camera]);
    } else {
      const half = lens.height[camera] / 2;
      mat4.ortho(clipFromWorld, -half * aspect, half * aspect, -half, half, lens.near[camera], lens.far[camera]);
    }
    mat4.multiply(clipFromWorld, clipFromWorld, rotation);
    this.findPlanes();
  }

  /** Gribb and Hartmann: each plane is the matrix's last row plus or minus one of the others. */
  private findPlanes(): void {
    const { clipFromWorld: m, planes, eye } = this;
    for (let plane = 0; plane < 6; plane++) {
      const row = plane >> 1;
      const sign = plane & 1 ? -1 : 1;
      const x = m[3] + sign * m[row];
      const y = m[7] + sign * m[4 + row];
      const z = m[11] + sign * m[8 + row];
      const length = Math.sqrt(x * x + y * y + z * z);
      // The GPU clips in 32 bits, which blurs the far plane most; the margin keeps whatever it might still draw.
      const exact = m[15] + sign * m[12 + row];
      const offset = plane === 5 ? exact + Math.abs(exact) / 20 : exact;
      planes[plane * 4] = x / length;
      planes[plane * 4 + 1] = y / length;
      planes[plane * 4 + 2] = z / length;
      planes[plane * 4 + 3] = (offset - x * eye[0] - y * eye[1] - z * eye[2]) / length;
    }
  }
}
