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
    vec3.set(this.right, rotation[0], rotation[4], rotation[8]);
    vec3.set(up, rotation[1], rotation[5], rotation[9]);
    const near = lens.near[camera];
    const far = lens.far[camera];
    const perspective = lens.projection[camera] === 'perspective';
    const half = perspective ? 0 : lens.height[camera] / 2;
    if (perspective) mat4.perspective(clipFromWorld, lens.fov[camera] * DEGREE, aspect, near, far);
    else mat4.ortho(clipFromWorld, -half * aspect, half * aspect, -half, half, near, far);
    mat4.multiply(clipFromWorld, clipFromWorld, rotation);
    Object.assign(this, {
      near,
      far,
      half,
      aspect,
      slope: perspective ? Math.tan((lens.fov[camera] * DEGREE) / 2) : 0,
    });
  }

  /** Whether the camera's values make a view at all. */
  get valid(): boolean {
    return (
      vec3.length(this.right) > 0.5 && this.clipFromWorld.every(Number.isFinite) && this.eye.every(Number.isFinite)
    );
  }
}
