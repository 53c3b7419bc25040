import type { MeshData } from '../../../engine/assets/geometry/mesh-data.js';
import { BOX, Bvh } from '../../../engine/collections/bvh.js';
import type { Vec3 } from '../../../engine/math/vectors.js';

/** A ray's intersection with a triangle. */
export interface TriangleHit {
  /** In multiples of the ray's direction. */
  readonly distance: number;
  /** The triangle's vertices, and the barycentric weight of each at the hit. */
  readonly vertices: Vec3;
  readonly weights: Vec3;
  /** Out of the triangle's front, of any length. */
  readonly normal: Vec3;
  readonly front: boolean;
}

/** With fewer triangles than this, testing each is quicker than a tree. */
const MIN_BVH_TRIANGLES = 32;

/** Edges count as this much wider, so that no ray slips between two triangles. */
const EDGE_EPSILON = 1e-9;

const trees = new WeakMap<MeshData, Bvh>();

/** Whether a ray intersects a box before `limit`, by the slab test. */
export function rayIntersectsBox(
  origin: Readonly<Vec3>,
  direction: Readonly<Vec3>,
  limit: number,
  box: ArrayLike<number>,
  at: number,
): boolean {
  let enter = 0;
  let leave = limit;
  for (let axis = 0; axis < 3; axis++) {
    const low = (box[at + axis] - origin[axis]) / direction[axis];
    const high = (box[at + 3 + axis] - origin[axis]) / direction[axis];
    // A ray that lies in a face gives NaN, which these comparisons pass over.
    if (Math.min(low, high) > enter) enter = Math.min(low, high);
    if (Math.max(low, high) < leave) leave = Math.max(low, high);
  }
  return enter <= leave * (1 + EDGE_EPSILON);
}

/** The nearest hit within `limit` for which `accepts` is true. A large mesh gets a BVH at first use. */
export function nearestTriangleHit(
  mesh: MeshData,
  origin: Vec3,
  direction: Vec3,
  limit: number,
  accepts: (hit: TriangleHit) => boolean,
): TriangleHit | undefined {
  const count = mesh.indices.length / 3;
  let nearest: TriangleHit | undefined;
  const test = (triangle: number): void => {
    const hit = intersectTriangle(mesh, triangle, origin, direction);
    if (hit && hit.distance <= (nearest?.distance ?? limit) && accepts(hit)) nearest = hit;
  };
  if (count < MIN_BVH_TRIANGLES) for (let triangle = 0; triangle < count; triangle++) test(triangle);
  else treeOf(mesh).search((box, at) => rayIntersectsBox(origin, direction, nearest?.distance ?? limit, box, at), test);
  return nearest;
}

function treeOf(mesh: MeshData): Bvh {
  let tree = trees.get(mesh);
  if (tree) return tree;
  const { positions, indices } = mesh;
  const boxes = new Float32Array((indices.length / 3) * BOX);
  for (let i = 0; i < indices.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[indices[i] * 3 + axis];
      const b = positions[indices[i + 1] * 3 + axis];
      const c = positions[indices[i + 2] * 3 + axis];
      boxes[i * 2 + axis] = Math.min(a, b, c);
      boxes[i * 2 + 3 + axis] = Math.max(a, b, c);
    }
  }
  tree = new Bvh();
  tree.build(boxes, indices.length / 3);
  trees.set(mesh, tree);
  return tree;
}

/** Möller and Trumbore's test. */
function intersectTriangle(
  { positions, indices }: MeshData,
  triangle: number,
  origin: Vec3,
  direction: Vec3,
): TriangleHit | undefined {
  const a = indices[triangle * 3] * 3;
  const b = indices[triangle * 3 + 1] * 3;
  const c = indices[triangle * 3 + 2] * 3;
  const abX = positions[b] - positions[a];
  const abY = positions[b + 1] - positions[a + 1];
  const abZ = positions[b + 2] - positions[a + 2];
  const acX = positions[c] - positions[a];
  const acY = positions[c + 1] - positions[a + 1];
  const acZ = positions[c + 2] - positions[a + 2];
  const normalX = abY * acZ - abZ * acY;
  const normalY = abZ * acX - abX * acZ;
  const normalZ = abX * acY - abY * acX;
  const determinant = -(direction[0] * normalX + direction[1] * normalY + direction[2] * normalZ);
  const offsetX = origin[0] - positions[a];
  const offsetY = origin[1] - positions[a + 1];
  const offsetZ = origin[2] - positions[a + 2];
  const sweptX = offsetY * direction[2] - offsetZ * direction[1];
  const sweptY = offsetZ * direction[0] - offsetX * direction[2];
  const sweptZ = offsetX * direction[1] - offsetY * direction[0];
  const u = (acX * sweptX + acY * sweptY + acZ * sweptZ) / determinant;
  const v = -(abX * sweptX + abY * sweptY + abZ * sweptZ) / determinant;
  const distance = (offsetX * normalX + offsetY * normalY + offsetZ * normalZ) / determinant;
  if (!(u >= -EDGE_EPSILON && v >= -EDGE_EPSILON && u + v <= 1 + EDGE_EPSILON && distance >= 0)) return undefined;
  return {
    distance,
    vertices: [a / 3, b / 3, c / 3],
    weights: [1 - u - v, u, v],
    normal: [normalX, normalY, normalZ],
    front: determinant > 0,
  };
}
