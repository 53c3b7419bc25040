import { Light } from '../../components/light.js';
import type { World } from '../../engine/ecs/world.js';
import type { Geometry } from '../../engine/geometry/geometry.js';
import { insideThenOutside } from '../../engine/geometry/mesh-data.js';
import { Atlas } from '../../engine/gpu/atlas.js';
import type { Device, Program } from '../../engine/gpu/device.js';
import type { Display } from '../../engine/gpu/display.js';
import { SWEEP_FRAMES } from '../../engine/gpu/lifetime.js';
import { LoneTextures } from '../../engine/gpu/lone-textures.js';
import { RecordTexture } from '../../engine/gpu/record-texture.js';
import { RepeatedMeshes } from '../../engine/gpu/repeated-meshes.js';
import type { Draw, DrawPlan } from '../batching/plan.js';
import type { View } from '../camera/view.js';
import type { VisibleList } from '../culling/visible.js';
import { Drawables } from '../drawables/list.js';
import { type Batch, BLENDED, OPAQUE } from '../drawables/looks.js';
import { Lights } from './lights.js';
import { RECORD_TEXELS, writeRecords } from './records.js';
import { Shaders } from './shaders.js';

/** Draws one world on one device. All that it holds on the GPU is a cache, made at first use. */
export class Painter {
  readonly device: Device;
  private readonly world: World;
  private readonly display: Display;
  private readonly atlas: Atlas;
  private readonly loneTextures: LoneTextures;
  private readonly meshes: RepeatedMeshes;
  private readonly layeredMeshes: RepeatedMeshes;
  private readonly records: RecordTexture;
  private readonly shaders: Shaders;
  private readonly lights: Lights;
  private readonly perDraw = { span: new Int32Array(4), handedness: 1, loneTexture: null as WebGLTexture | null };
  /** By look: the last painting that drew it, and its atlas cell. By batch: the last that needed the atlas. */
  private lookDrawn = new Float64Array(0);
  private cells = new Float32Array(0);
  private batchAtlased = new Float64Array(0);
  private frame = 0;
  /** Counts the views painted. */
  private painting = 0;
  /** The program and the packed pipeline state that the last draw left. */
  private program: Program | null = null;
  private state = -1;

  constructor(world: World, display: Display, device: Device) {
    this.world = world;
    this.display = display;
    this.device = device;
    this.atlas = new Atlas(device);
    this.loneTextures = new LoneTextures(device, world.warn);
    this.meshes = new RepeatedMeshes(device);
    this.layeredMeshes = new RepeatedMeshes(device, insideThenOutside);
    this.records = new RecordTexture(device, RECORD_TEXELS);
    this.shaders = new Shaders(device);
    this.lights = new Lights(world);
  }

  /** Starts a frame, and now and then frees what frames no longer use. */
  begin(): void {
    if (++this.frame % SWEEP_FRAMES !== 0) return;
    for (const cache of [this.atlas, this.loneTextures, this.meshes, this.layeredMeshes]) cache.sweep(this.frame);
  }

  /** Draws what one view sees. */
  paint(view: View, visible: VisibleList, plan: DrawPlan): void {
    const { world, device, records, atlas } = this;
    const { gl } = device;
    const { count, draws, drawCount } = plan;
    const data = records.reserve(count, this.frame);
    this.display.counts.visible += count;
    if (count === 0) return;

    // Every upload comes before the first draw, because uploading disturbs the bindings that draws share.
    this.prepareTextures(visible);
    writeRecords(world, view, visible, plan, this.cells, data);
    records.upload(count);
    this.lights.gather(view);
    const perFrame = {
      ...this.lights.uniforms,
      clipFromWorld: view.clipFromWorld,
      records: records.texture,
      atlas: atlas.texture,
      atlasTexel: 1 / atlas.size,
      pixelRatio: world.viewport.pixelRatio,
    };

    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.program = null;
    this.state = -1;
    for (let i = 0; i < drawCount; i++) this.draw(draws[i], perFrame);
    gl.bindVertexArray(null);
  }

  dispose(): void {
    for (const cache of [this.atlas, this.loneTextures, this.meshes, this.layeredMeshes, this.records]) cache.dispose();
  }

  /** Gets the textures of a view's looks onto the GPU, and notes where those in the atlas are. */
  private prepareTextures({ looks: lookIds, count }: VisibleList): void {
    const { frame, atlas } = this;
    const painting = ++this.painting;
    const { looks } = this.world.resource(Drawables);
    const all = looks.pool.values;
    if (this.lookDrawn.length < all.length) {
      this.lookDrawn = new Float64Array(all.length * 2);
      this.cells = new Float32Array(all.length * 6);
    }
    if (this.batchAtlased.length < looks.batches.values.length)
      this.batchAtlased = new Float64Array(looks.batches.values.length * 2);
    const { lookDrawn, cells } = this;
    for (let i = 0; i < count; i++) lookDrawn[lookIds[i]] = painting;

    for (const look of all) {
      if (!look?.texture || lookDrawn[look.id] !== painting) continue;
      if (look.batch.texture) this.loneTextures.get(look.texture, frame);
      else {
        atlas.request(look.texture, frame);
        this.batchAtlased[look.batch.id] = painting;
      }
    }
    atlas.commit(frame);
    for (const look of all) {
      if (!look || lookDrawn[look.id] !== painting) continue;
      if (look.texture && !look.batch.texture) atlas.describe(look.texture, cells, look.id * 3);
      else cells[look.id * 3 + 1] = 0;
    }
  }

  private draw(draw: Draw, perFrame: Readonly<Record<string, unknown>>): void {
    const { gl } = this.device;
    const { batch, first, count } = draw;
    const { perDraw, frame, world } = this;
    const layered = draw.pass !== OPAQUE && batch.side === 'both' && hasVolume(batch.geometry);
    const mesh = (layered ? this.layeredMeshes : this.meshes).get(batch.geometry, count, frame);
    const program = this.shaders.programFor(draw, this.batchAtlased[batch.id] === this.painting, this.lights);
    if (program !== this.program) {
      this.program = program;
      program.use();
      program.set(perFrame);
      if (batch.lit && world.query(Light).length === 0) {
        world.warn(
          "The scene has no Light, so lit meshes are black. Spawn one, or give them Material({ shading: 'unlit' }).",
        );
      }
    }
    this.setState(draw, layered ? 'front' : batch.side);

    // Instances share the objects evenly, so that few copies are left over in the last.
    const instances = Math.ceil(count / mesh.copies);
    const copies = Math.ceil(count / instances);
    perDraw.span[0] = first;
    perDraw.span[1] = count;
    perDraw.span[2] = copies;
    perDraw.span[3] = mesh.vertices;
    perDraw.handedness = draw.mirrored ? -1 : 1;
    perDraw.loneTexture = batch.texture && this.loneTextures.get(batch.texture, frame);
    program.set(perDraw);
    gl.bindVertexArray(mesh.vertexArray);
    gl.drawElementsInstanced(mesh.primitive, mesh.indices * copies, mesh.indexType, 0, instances);
    this.display.counts.drawCalls++;
    this.display.counts.triangles += batch.geometry.triangles * count;
  }

  private setState({ pass, mirrored }: Draw, side: Batch['side']): void {
    const { gl } = this.device;
    const state = pass | (mirrored ? 4 : 0) | (side === 'back' ? 8 : side === 'both' ? 16 : 0);
    if (state === this.state) return;
    this.state = state;
    if (pass === OPAQUE) gl.disable(gl.BLEND);
    else gl.enable(gl.BLEND);
    gl.depthMask(pass !== BLENDED);
    gl.frontFace(mirrored ? gl.CW : gl.CCW);
    if (side === 'both') gl.disable(gl.CULL_FACE);
    else gl.enable(gl.CULL_FACE);
    gl.cullFace(side === 'back' ? gl.FRONT : gl.BACK);
  }
}

/** Whether a geometry's own faces can lie behind one another. */
function hasVolume({ triangles, bounds: { min, max } }: Geometry): boolean {
  return triangles > 0 && max[0] > min[0] && max[1] > min[1] && max[2] > min[2];
}
