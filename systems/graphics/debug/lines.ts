import { vec3, vec4 } from 'gl-matrix';
import { GrowableArray } from '../../../engine/collections/growable.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import type { ShaderSource } from '../../../engine/gpu/device/program.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { View } from '../../camera/view.js';
import fragment from './line.fragment.glsl';
import vertex from './line.vertex.glsl';

const SHADER: ShaderSource = { name: 'line', vertex, fragment };

/** Red, green and blue as displayed, from 0 to 1. */
export type LineColor = Readonly<Vec3>;

/** Collects lines in world space, and draws them into one view. */
export class Lines {
  private readonly vertices = new GrowableArray(Float32Array);
  private readonly view: View;

  constructor(view: View) {
    this.view = view;
  }

  /**
   * The line is clipped to the view here, since the software rasteriser drops one that passes far behind the camera.
   */
  line(from: Readonly<Vec3>, to: Readonly<Vec3>, color: LineColor): void {
    const { eye, clipFromWorld } = this.view;
    const ends = [from, to].map((point) => vec3.subtract([0, 0, 0], point, eye));
    const [a, b] = ends.map(([x, y, z]) => vec4.transformMat4([0, 0, 0, 0], [x, y, z, 1], clipFromWorld));
    // Liang and Barsky's method, against the six planes of clip space.
    let [enter, leave] = [0, 1];
    for (let plane = 0; plane < 6; plane++) {
      const [start, end] = [a, b].map((point) => point[3] + (plane & 1 ? -1 : 1) * point[plane >> 1]);
      if (start < 0 && end < 0) return;
      if (start < 0) enter = Math.max(enter, start / (start - end));
      if (end < 0) leave = Math.min(leave, start / (start - end));
    }
    if (enter >= leave) return;
    for (const t of [enter, leave])
      for (const value of [...vec3.lerp([0, 0, 0], ends[0], ends[1], t), ...color]) this.vertices.push(value);
  }

  /** The twelve edges between eight corners, which are numbered by three bits. */
  box(corner: (index: number) => Vec3, color: LineColor): void {
    const corners = Array.from({ length: 8 }, (_, i) => corner(i));
    for (let i = 0; i < 8; i++)
      for (const bit of [1, 2, 4]) if (!(i & bit)) this.line(corners[i], corners[i | bit], color);
  }

  /** A circle in the plane of two unit vectors, or a fraction of one that starts at `u` and turns towards `v`. */
  circle(
    centre: Readonly<Vec3>,
    u: Readonly<Vec3>,
    v: Readonly<Vec3>,
    radius: number,
    color: LineColor,
    turns = 1,
  ): void {
    const at = (i: number): Vec3 =>
      along(along(centre, u, radius * Math.cos((i * Math.PI) / 16)), v, radius * Math.sin((i * Math.PI) / 16));
    for (let i = 0; i < 32 * turns; i++) this.line(at(i), at(i + 1), color);
  }

  /** Draws what has been collected, and forgets it. Returns the number of draw calls. */
  flush(device: Device, depthTest: boolean): number {
    const { gl } = device;
    const { data, length } = this.vertices;
    if (length === 0) return 0;
    const program = device.program(SHADER);
    const buffer = gl.createBuffer();
    program.use();
    program.set({ clipFromWorld: this.view.clipFromWorld });
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, data, gl.STREAM_DRAW, 0, length);
    for (const location of [0, 1]) {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 24, location * 12);
    }
    gl[depthTest ? 'enable' : 'disable'](gl.DEPTH_TEST);
    gl.drawArrays(gl.LINES, 0, length / 6);
    for (const location of [0, 1]) gl.disableVertexAttribArray(location);
    gl.deleteBuffer(buffer);
    this.vertices.length = 0;
    return 1;
  }
}

/** The point at a distance from another, in a direction. */
export function along(from: Readonly<Vec3>, direction: Readonly<Vec3>, distance: number): Vec3 {
  return vec3.scaleAndAdd([0, 0, 0], from, direction, distance) as Vec3;
}
