// The skinning workload: a crowd of one glTF character, each at its own moment of a looping walk.
import { random } from './workload.js';

export const CLIP = 'Walk';
const [SECONDS, KEYS] = [1, 25];

/** Each bone is wrapped in a tube of this radius, with so many sides and rings. */
const [RADIUS, SIDES, RINGS] = [0.4, 6, 3];

const limbs = (side, x) => [
  [`shoulder${side}`, 'chest', [0.9 * x, 0.3, 0]],
  [`elbow${side}`, `shoulder${side}`, [0.5 * x, -1, 0]],
  [`wrist${side}`, `elbow${side}`, [0.2 * x, -1, 0]],
  [`hip${side}`, 'pelvis', [0.5 * x, -0.3, 0]],
  [`knee${side}`, `hip${side}`, [0.1 * x, -1.4, 0]],
  [`ankle${side}`, `knee${side}`, [0, -1.3, 0]],
  [`toe${side}`, `ankle${side}`, [0.3 * x, -0.3, 0.4]],
];

/** Each joint's name, its parent's, and its offset from that parent. */
const JOINTS = [
  ['pelvis', '', [0, 0, 0]],
  ['waist', 'pelvis', [0, 0.7, 0]],
  ['chest', 'waist', [0, 0.8, 0]],
  ['neck', 'chest', [0, 0.6, 0]],
  ['head', 'neck', [0, 0.4, 0]],
  ['crown', 'head', [0, 0.6, 0]],
  ...limbs('L', 1),
  ...limbs('R', -1),
];

const parentOf = (joint) => JOINTS.findIndex(([name]) => name === JOINTS[joint][1]);

/** Where a joint is in the bind pose. */
const restOf = (joint) =>
  joint < 0 ? [0, 0, 0] : restOf(parentOf(joint)).map((at, axis) => at + JOINTS[joint][2][axis]);

/** A tube from each joint's parent to the joint, whose weight passes from the one to the other. */
function body() {
  const mesh = { positions: [], normals: [], joints: [], weights: [], indices: [] };
  for (let joint = 1; joint < JOINTS.length; joint++) {
    const [parent, bone] = [parentOf(joint), JOINTS[joint][2]];
    const across = [bone[1], -bone[0]].map((part) => part / Math.hypot(bone[0], bone[1]));
    for (let ring = 0; ring < RINGS; ring++) {
      const along = ring / (RINGS - 1);
      for (let side = 0; side < SIDES; side++) {
        const angle = (2 * Math.PI * side) / SIDES;
        const normal = [across[0] * Math.cos(angle), across[1] * Math.cos(angle), -Math.sin(angle)];
        const here = mesh.positions.length / 3;
        const beside = here - side + ((side + 1) % SIDES);
        mesh.positions.push(...restOf(parent).map((at, axis) => at + along * bone[axis] + RADIUS * normal[axis]));
        mesh.normals.push(...normal);
        mesh.joints.push(parent, along > 0 ? joint : 0, 0, 0);
        mesh.weights.push(1 - along / 2, along / 2, 0, 0);
        if (ring > 0) mesh.indices.push(here - SIDES, beside - SIDES, beside, here - SIDES, beside, here);
      }
    }
  }
  return mesh;
}

/** The bytes of a GLB file, from its JSON and the arrays of its buffer. Every array's size is a multiple of 4 bytes. */
function glb(json, arrays, byteLength) {
  const text = JSON.stringify({ ...json, buffers: [{ byteLength }] });
  const padded = text.padEnd(4 * Math.ceil(text.length / 4));
  const words = (...values) => new Uint32Array(values);
  const header = ['glTF', words(2, 28 + padded.length + byteLength)];
  return new Blob([...header, words(padded.length), 'JSON', padded, words(byteLength), 'BIN\0', ...arrays]);
}

/** The character as a GLB file. Its clip rotates every joint, and bobs the pelvis. */
export function characterFile() {
  const [arrays, bufferViews, accessors] = [[], [], []];
  let byteLength = 0;
  function accessor(array, type, bounds) {
    const count = array.length / { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 }[type];
    const bufferView = bufferViews.push({ buffer: 0, byteOffset: byteLength, byteLength: array.byteLength }) - 1;
    byteLength += array.byteLength;
    arrays.push(array);
    const componentType = array instanceof Float32Array ? 5126 : 5123;
    return accessors.push({ bufferView, componentType, count, type, ...bounds }) - 1;
  }
  const floats = (list, type, bounds) => accessor(new Float32Array(list.flat()), type, bounds);

  const { positions, normals, joints, weights, indices } = body();
  const extreme = (pick) => [0, 1, 2].map((axis) => Math.fround(pick(...positions.filter((_, i) => i % 3 === axis))));
  const primitive = {
    attributes: {
      POSITION: floats(positions, 'VEC3', { min: extreme(Math.min), max: extreme(Math.max) }),
      NORMAL: floats(normals, 'VEC3'),
      JOINTS_0: accessor(new Uint16Array(joints), 'VEC4'),
      WEIGHTS_0: floats(weights, 'VEC4'),
    },
    indices: accessor(new Uint16Array(indices), 'SCALAR'),
    material: 0,
  };

  const all = [...JOINTS.keys()];
  const unbind = (joint) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...restOf(joint).map((at) => -at), 1];
  const shares = Array.from({ length: KEYS }, (_, key) => key / (KEYS - 1));
  const input = floats(
    shares.map((share) => share * SECONDS),
    'SCALAR',
    { min: [0], max: [SECONDS] },
  );
  const swing = (joint) => (share) => {
    const half = 0.15 * Math.sin(2 * Math.PI * share + joint);
    return [0.8 * Math.sin(half), 0, 0.6 * Math.sin(half), Math.cos(half)];
  };
  const bob = (share) => [0, 0.2 * Math.sin(4 * Math.PI * share), 0];
  const tracks = [
    ...all.map((node) => ({ target: { node, path: 'rotation' }, output: floats(shares.map(swing(node)), 'VEC4') })),
    { target: { node: 0, path: 'translation' }, output: floats(shares.map(bob), 'VEC3') },
  ];
  const nodes = JOINTS.map(([name, , translation], joint) => {
    const children = all.filter((other) => parentOf(other) === joint);
    return { name, translation, ...(children.length > 0 && { children }) };
  });
  const json = {
    asset: { version: '2.0' },
    scene: 0,
    scenes: [{ nodes: [0, nodes.length] }],
    nodes: [...nodes, { name: 'body', mesh: 0, skin: 0 }],
    meshes: [{ primitives: [primitive] }],
    materials: [{ pbrMetallicRoughness: { baseColorFactor: [0.9, 0.5, 0.3, 1], metallicFactor: 0 } }],
    skins: [{ joints: all, inverseBindMatrices: floats(all.map(unbind), 'MAT4') }],
    animations: [
      {
        name: CLIP,
        samplers: tracks.map(({ output }) => ({ input, output })),
        channels: tracks.map(({ target }, sampler) => ({ sampler, target })),
      },
    ],
    bufferViews,
    accessors,
  };
  return glb(json, arrays, byteLength);
}

/** They stand in rows that fill the view. `time` is in seconds of the clip. */
export function crowd(n) {
  const next = random(5);
  const columns = Math.ceil(Math.sqrt(2 * n));
  const rows = Math.ceil(n / columns);
  return Array.from({ length: n }, (_, i) => ({
    position: [(((i % columns) + 0.5) / columns - 0.5) * 196, ((Math.floor(i / columns) + 0.5) / rows - 0.5) * 108, 0],
    time: next() * SECONDS,
  }));
}
