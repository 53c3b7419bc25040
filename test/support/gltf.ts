import { Document, Logger, WebIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, KHRMaterialsUnlit } from '@gltf-transform/extensions';
import { loadModel } from 'windhover';

/** A glTF document to build a small model in. */
export function sketch() {
  const document = new Document().setLogger(new Logger(Logger.Verbosity.SILENT));
  const buffer = document.createBuffer();
  const scene = document.createScene();
  const data = (type, values, Kind = Float32Array) =>
    document.createAccessor().setType(type).setArray(new Kind(values)).setBuffer(buffer);
  const node = (name, parent = scene) => {
    const made = document.createNode(name);
    parent.addChild(made);
    return made;
  };
  const bytes = (dependencies = {}) =>
    new WebIO().registerExtensions(ALL_EXTENSIONS).registerDependencies(dependencies).writeBinary(document);
  return {
    document,
    data,
    node,
    bytes,
    load: async (options = {}, dependencies = {}) => loadModel(new Blob([await bytes(dependencies)]), options),
    /** A node with an unlit square that faces +z. */
    square(name, half = 1, color = [1, 1, 1, 1]) {
      const unlit = document.createExtension(KHRMaterialsUnlit).createUnlit();
      const material = document.createMaterial().setBaseColorFactor(color).setExtension('KHR_materials_unlit', unlit);
      const corners = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0].map((part) => part * half);
      const primitive = document
        .createPrimitive()
        .setAttribute('POSITION', data('VEC3', corners))
        .setAttribute('TEXCOORD_0', data('VEC2', [0, 1, 1, 1, 1, 0, 0, 0]))
        .setIndices(data('SCALAR', [0, 1, 2, 0, 2, 3], Uint16Array))
        .setMaterial(material);
      return { primitive, material, node: node(name).setMesh(document.createMesh().addPrimitive(primitive)) };
    },
    /** A clip of one second, with a key at each end. */
    clip(name, target, path, type, values, interpolation = 'LINEAR') {
      const sampler = document
        .createAnimationSampler()
        .setInput(data('SCALAR', [0, 1]))
        .setOutput(data(type, values))
        .setInterpolation(interpolation);
      const channel = document.createAnimationChannel().setTargetNode(target).setTargetPath(path).setSampler(sampler);
      document.createAnimation(name).addSampler(sampler).addChannel(channel);
    },
  };
}

/** A square whose top edge follows the joint "tip". The clip "lean" takes that right by 4 halves, and "swell" morphs it wider. */
export function puppet(half = 1) {
  const g = sketch();
  const { node, primitive } = g.square('body', half);
  const [base, tip] = [g.node('base'), g.node('tip')];
  const wider = g.data('VEC3', [-half, 0, 0, half, 0, 0, half, 0, 0, -half, 0, 0]);
  primitive
    .setAttribute(
      'JOINTS_0',
      g.data(
        'VEC4',
        [0, 0, 1, 1].flatMap((joint) => [joint, 0, 0, 0]),
        Uint8Array,
      ),
    )
    .setAttribute(
      'WEIGHTS_0',
      g.data(
        'VEC4',
        [0, 1, 2, 3].flatMap(() => [1, 0, 0, 0]),
      ),
    )
    .addTarget(g.document.createPrimitiveTarget('wide').setAttribute('POSITION', wider));
  node.setSkin(g.document.createSkin().addJoint(base).addJoint(tip));
  g.clip('lean', tip, 'translation', 'VEC3', [0, 0, 0, 4 * half, 0, 0]);
  g.clip('swell', node, 'weights', 'SCALAR', [0, 1]);
  return g;
}
