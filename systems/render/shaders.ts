import atlasSampling from '../../engine/gpu/atlas.glsl';
import type { Device, Program, ShaderSource } from '../../engine/gpu/device.js';
import type { Draw } from '../batching/plan.js';
import { CUTOUT, OPAQUE } from '../drawables/looks.js';
import lighting from './lighting.glsl';
import type { Lights } from './lights.js';
import fragment from './object.fragment.glsl';
import vertex from './object.vertex.glsl';

const SOURCE: ShaderSource = {
  name: 'object',
  vertex,
  fragment: `#ifdef ATLAS\n${atlasSampling}\n#endif\n#ifdef LIT\n${lighting}\n#endif\n${fragment}`,
};

/** In the order of their bits in a variant's key. */
const FEATURES = [
  'LIT',
  'BACK_FACES',
  'ATLAS',
  'LONE_TEXTURE',
  'VERTEX_COLORS',
  'POINTS',
  'BLENDED',
  'CUTOUT',
  'LINES',
];

/** The variants of the object shader. Each holds only the features that its draws use. */
export class Shaders {
  private readonly device: Device;
  private readonly variants = new Map<number, Program>();

  constructor(device: Device) {
    this.device = device;
  }

  programFor({ batch, pass }: Draw, atlased: boolean, lights: Lights): Program {
    const { colors, primitive } = batch.geometry.mesh;
    const directional = batch.lit ? lights.directionalSlots : 0;
    const local = batch.lit ? lights.localSlots : 0;
    const key =
      Number(batch.lit) |
      (Number(batch.lit && batch.side !== 'front') << 1) |
      (Number(atlased) << 2) |
      (Number(batch.texture !== null) << 3) |
      (Number(colors !== null) << 4) |
      (Number(primitive === 'points') << 5) |
      (Number(pass !== OPAQUE) << 6) |
      (Number(pass === CUTOUT) << 7) |
      (Number(primitive === 'lines') << 8) |
      (directional << 16) |
      (local << 24);
    let program = this.variants.get(key);
    if (program) return program;
    const features = FEATURES.filter((_, bit) => (key >> bit) & 1);
    program = this.device.program(SOURCE, [...features, `DIRECTIONAL_LIGHTS ${directional}`, `LOCAL_LIGHTS ${local}`]);
    this.variants.set(key, program);
    return program;
  }
}
