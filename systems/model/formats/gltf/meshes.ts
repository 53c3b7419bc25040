import type { Primitive } from '@gltf-transform/core';
import { createGeometry, type Geometry } from '../../../../engine/assets/geometry/geometry.js';
import { sequence } from '../../../../engine/assets/geometry/mesh-data.js';
import { MorphDeltas } from '../../../graphics/skinning/pose.js';
import { floatsOf } from './accessors.js';
import type { ConvertedMaterial, MaterialFields, UvMapping } from './materials.js';

/** A glTF primitive in our terms. */
export interface MeshPrimitive {
  readonly geometry: Geometry;
  readonly material: MaterialFields;
  readonly deltas: MorphDeltas | null;
  /** One more than the highest joint that moves it; 0 if it has none. */
  readonly joints: number;
}

const MODES = ['points', 'lines', 'line-loop', 'line-strip', 'triangles', 'triangle-strip', 'triangle-fan'] as const;

/** Converts a primitive. One with no positions has nothing to draw. */
export function convertPrimitive(
  primitive: Primitive,
  { fields, mappings, hasAlpha }: ConvertedMaterial,
): MeshPrimitive | undefined {
  const read = (semantic: string): Float32Array | undefined => {
    const accessor = primitive.getAttribute(semantic);
    return accessor ? floatsOf(accessor) : undefined;
  };
  const positions = read('POSITION');
  if (!positions) return undefined;
  const count = positions.length / 3;
  const mode = MODES[primitive.getMode()] ?? 'triangles';
  const order = primitive.getIndices()?.getArray() ?? sequence(count);
  // What is left over after the last whole triangle or line is not drawn.
  const whole = order.length - (order.length % (mode === 'triangles' ? 3 : mode === 'lines' ? 2 : 1));
  // Exporters write NaN for the normal or the coordinates of a face with no area.
  const readWithoutNaN = (semantic: string): Float32Array | undefined => {
    const given = read(semantic);
    return given?.some(Number.isNaN) ? given.map((part) => part || 0) : given;
  };
  const normals = readWithoutNaN('NORMAL');
  const colors = read('COLOR_0');
  const second = mappings[1] && readWithoutNaN(`TEXCOORD_${mappings[1].set}`);
  const skin = strongestFour(read, count);
  const deltas = deltasOf(primitive, count);
  const geometry = createGeometry({
    mode,
    positions,
    indices: order.subarray(0, whole),
    normals,
    uvs: readWithoutNaN(`TEXCOORD_${mappings[0]?.set ?? 0}`),
    uvs2: mappings[1] && transformUvs(second ?? new Float32Array(count * 2), mappings[1]),
    colors: !hasAlpha && colors?.length === count * 4 ? colors.map((part, i) => (i % 4 === 3 ? 1 : part)) : colors,
    attributes: { ...skin, ...(deltas && { morphIndex: new Float32Array(sequence(count)) }) },
  });
  const joints = skin ? 1 + skin.joints.reduce((max, joint) => Math.max(max, joint), 0) : 0;
  return { geometry, material: { ...fields, flatShading: !normals }, deltas, joints };
}

function transformUvs(uvs: Float32Array, { offset, scale, rotation }: UvMapping): Float32Array {
  const [sin, cos] = [Math.sin(rotation), Math.cos(rotation)];
  return uvs.map((_, i) => {
    const [u, v] = [uvs[i & ~1] * scale[0], uvs[i | 1] * scale[1]];
    return i % 2 ? cos * v - sin * u + offset[1] : cos * u + sin * v + offset[0];
  });
}

/** The four most influential joints of each vertex, with weights that add up to 1. */
function strongestFour(
  read: (semantic: string) => Float32Array | undefined,
  count: number,
): Record<'joints' | 'weights', Float32Array> | undefined {
  const sets = [0, 1, 2, 3]
    .map((set) => [read(`JOINTS_${set}`), read(`WEIGHTS_${set}`)])
    .filter((set): set is Float32Array[] => set.every(Boolean));
  if (sets.length === 0) return undefined;
  const [joints, weights] = [new Float32Array(count * 4), new Float32Array(count * 4)];
  for (let at = 0; at < count * 4; at += 4) {
    for (const [setJoints, setWeights] of sets) {
      for (let from = at; from < at + 4; from++) {
        let weakest = at;
        for (let i = at + 1; i < at + 4; i++) if (weights[i] < weights[weakest]) weakest = i;
        if (!(setWeights[from] > weights[weakest])) continue;
        joints[weakest] = Math.abs(Math.round(setJoints[from]));
        weights[weakest] = setWeights[from];
      }
    }
    const total = weights[at] + weights[at + 1] + weights[at + 2] + weights[at + 3];
    if (total === 0) weights[at] = 1;
    else for (let i = at; i < at + 4; i++) weights[i] /= total;
  }
  return { joints, weights };
}

function deltasOf(primitive: Primitive, count: number): MorphDeltas | null {
  const targets = primitive.listTargets();
  if (targets.length === 0 || count === 0) return null;
  const deltas = new MorphDeltas(count, targets.length);
  for (const [index, target] of targets.entries()) {
    for (const [slot, semantic] of ['POSITION', 'NORMAL'].entries()) {
      const accessor = target.getAttribute(semantic);
      const values = accessor ? floatsOf(accessor).subarray(0, count * 3) : [];
      for (let i = 0; i < values.length; i++)
        deltas.values[deltas.at((i / 3) | 0, index) + slot * 4 + (i % 3)] = Number.isFinite(values[i]) ? values[i] : 0;
    }
  }
  return deltas;
}
