import { Light } from '../../components/light.js';
import type { Device } from '../../engine/gpu/device/device.js';
import { SWEEP_FRAMES } from '../../engine/gpu/device/lifetime.js';
import type { Uniforms } from '../../engine/gpu/device/program.js';
import { timeUniforms } from '../../engine/gpu/glsl/time.js';
import { TexelStream } from '../../engine/gpu/textures/data-texture.js';
import type { World } from '../../engine/world/world.js';
import type { DrawPlan } from '../batching/plan.js';
import type { View } from '../camera/view.js';
import type { VisibleList } from '../culling/visible.js';
import type { CustomDraw } from '../drawables/custom-draw.js';
import { BLENDED } from '../drawables/layout.js';
import { type DrawableList, Drawables } from '../drawables/list.js';
import { type DrawCall, DrawCalls } from './draw-calls.js';
import { Extras } from './extras.js';
import { InstanceWriter } from './instances.js';
import type { PassOptions } from './object-shader/source.js';
import { type Pipeline, Pipelines } from './pipelines.js';
import { RecordTexture } from './record-texture.js';
import { resetState, setState } from './state.js';
import { Textures } from './textures.js';

/** Submits one world's objects to one device. All that it holds on the GPU is a cache, made at first use. */
export class DrawSubmitter {
  readonly device: Device;
  readonly textures: Textures;
  /** Counts the frames that it has begun. */
  frame = 0;
  private readonly world: World;
  private readonly drawables: DrawableList;
  private readonly pipelines: Pipelines;
  private readonly calls: DrawCalls;
  private readonly records: RecordTexture;
  private readonly instances: TexelStream<Int32Array>;
  private readonly instanceWriter: InstanceWriter;
  private readonly extras: Extras;
  private readonly perDraw = {
    whSpan: new Int32Array(4),
    whRange: new Int32Array(4),
    handedness: 1,
    loneTexture: null as WebGLTexture | null,
  };

  constructor(world: World, device: Device, batching: boolean) {
    this.world = world;
    this.device = device;
    this.drawables = world.resource(Drawables);
    this.textures = new Textures(device, world.warn);
    this.pipelines = new Pipelines(device);
    this.calls = new DrawCalls(batching);
    this.records = new RecordTexture(device);
    this.instances = new TexelStream(device, Int32Array);
    this.instanceWriter = new InstanceWriter(this.drawables, this.textures.atlases.color);
    this.extras = new Extras(device, this.drawables, this.textures);
  }

  /** Starts a frame, and now and then frees what frames no longer use. */
  begin(): void {
    this.textures.begin(++this.frame);
    if (this.frame % SWEEP_FRAMES !== 0) return;
    for (const cache of [this.instances, this.extras.stream, ...this.pipelines.meshCaches.values()])
      cache.sweep(this.frame);
    if (this.drawables.table.size === 0) this.records.dispose();
  }

  /** Starts compiling the programs of a plan's runs. */
  prepare({ runs, runCount }: DrawPlan, options: PassOptions): void {
    this.pipelines.begin(options);
    for (let i = 0; i < runCount; i++) this.pipelines.of(runs[i]);
  }

  /** Draws what one view sees. */
  submit(view: View, visible: VisibleList, plan: DrawPlan, options: PassOptions, uniforms: readonly Uniforms[]): void {
    const { gl, counts } = this.device;
    const { calls } = this;
    const { customDraws } = visible;
    if (!options.depthOnly) counts.visible += plan.count;
    if (plan.count + customDraws.length === 0) return;
    // Every texture is uploaded before the first draw, because uploading disturbs the bindings that draws share.
    const records = this.upload(visible, plan, options);
    // A list, since merging objects is slow.
    const perView = [this.uniformsOf(view, records), ...uniforms];
    for (const part of options.parts) perView.push(part.uniforms);

    gl.enable(gl.DEPTH_TEST);
    try {
      for (let i = 0, custom = 0, last: Pipeline | undefined; i <= calls.count; i++) {
        const firstRun = i < calls.count ? calls.list[i].firstRun : plan.runCount;
        for (; custom < customDraws.length && plan.customDrawRuns[custom] === firstRun; last = undefined)
          this.drawCustom(customDraws[custom++], options, perView);
        if (i === calls.count) break;
        const { pipeline } = calls.list[i];
        const run = plan.runs[firstRun];
        if (pipeline.program !== last?.program) {
          pipeline.program.use();
          pipeline.program.setShared(perView);
          if (run.batch.style.lit && !options.depthOnly) this.warnIfDark(options);
        }
        if (pipeline.state !== last?.state) setState(gl, run.batch.style, run, pipeline.side, options);
        last = pipeline;
        this.draw(calls.list[i], plan, this.extras.firsts[i]);
      }
    } finally {
      resetState(gl);
    }
  }

  dispose(): void {
    const { textures, records, instances, extras, pipelines } = this;
    for (const cache of [textures, records, instances, extras.stream, ...pipelines.meshCaches.values()])
      cache.dispose();
  }

  /** Uploads all that a view's draws read, and returns the texture of records. */
  private upload(visible: VisibleList, plan: DrawPlan, options: PassOptions): WebGLTexture | null {
    const { calls, textures, instanceWriter, extras, frame } = this;
    const texels = plan.count + plan.runCount;
    const instances = this.instances.reserve(texels);
    this.pipelines.begin(options);
    calls.build(plan, visible.customDraws.length, this.pipelines, instances, frame);
    instanceWriter.write(plan, instances, frame);
    for (let i = 0; i < calls.count; i++) textures.requestStandalone(plan.runs[calls.list[i].firstRun].batch);
    for (const { atlased } of visible.customDraws) for (const texture of atlased) textures.request(texture, 'color');
    const extraTexels = extras.request(plan, calls);
    textures.commit();
    if (texels === 0) return null;
    instanceWriter.correct(plan);
    this.instances.upload(texels, frame);
    if (extraTexels > 0) extras.upload(plan, calls, extraTexels, visible.override, frame);
    return this.records.update(this.drawables.table);
  }

  private uniformsOf(view: View, records: WebGLTexture | null): Uniforms {
    const { eye, forward, rect } = view;
    const { color, data } = this.textures.atlases;
    const { elapsed } = this.world.time;
    const { whSeconds, whFraction } = timeUniforms(elapsed);
    return {
      whRecords: records,
      whInstances: this.instances.handle,
      extras: this.extras.stream.handle,
      time: elapsed,
      whSeconds,
      whFraction,
      clipFromEye: view.clipFromWorld,
      cameraPosition: eye,
      whEyeError: [eye[0] - Math.fround(eye[0]), eye[1] - Math.fround(eye[1]), eye[2] - Math.fround(eye[2])],
      viewAxis: [-forward[0], -forward[1], -forward[2], Number(view.slope > 0)],
      viewSize: [rect.width, rect.height],
      viewRange: [view.near, view.far],
      atlas: color.texture,
      atlasTexel: 1 / color.size,
      dataAtlas: data.texture,
      dataAtlasTexel: 1 / data.size,
    };
  }

  private drawCustom(custom: CustomDraw, options: PassOptions, uniforms: readonly Uniforms[]): void {
    const { style } = custom;
    setState(this.device.gl, style, { pass: BLENDED, mirrored: false }, style.side, options);
    custom.draw(
      uniforms,
      options.parts.filter((part) => part.suits(style)),
    );
  }

  private warnIfDark({ parts }: PassOptions): void {
    if (this.world.query(Light).length > 0 || parts.some(({ defines }) => defines.includes('ENVIRONMENT'))) return;
    this.world.warn(
      "The scene has no Light, so lit meshes are black. Spawn one, or give them Material({ shading: 'unlit' }).",
    );
  }

  private draw(call: DrawCall, plan: DrawPlan, firstExtra: number): void {
    const { gl, counts, multiDraw } = this.device;
    const { perDraw, textures, calls } = this;
    const { firstRun, runs, objects } = call;
    const { program, meshes } = call.pipeline;
    const { batch, first, count, mirrored } = plan.runs[firstRun];
    const mesh = call.mesh ?? meshes.own(batch.geometry, count, this.frame);
    const { vertexArray, primitive, indexType } = mesh.buffers;
    // Instances share the objects evenly, so that few copies are left over in the last.
    const instances = Math.ceil(count / mesh.copies);
    const copies = Math.ceil(count / instances);
    const { whSpan, whRange } = perDraw;
    whSpan[0] = whRange[0] = first;
    whSpan[1] = copies;
    whSpan[2] = mesh.vertices;
    whSpan[3] = mesh.firstVertex;
    whRange[1] = first + objects;
    whRange[2] = firstExtra;
    whRange[3] = runs > 1 ? plan.count + firstRun : 0;
    perDraw.handedness = mirrored ? -1 : 1;
    perDraw.loneTexture = batch.texture && textures.standalone(batch.texture).handle;
    program.set(perDraw);
    for (const { name, texture, content } of batch.maps)
      if (texture) program.set({ [name]: textures.standalone(texture, content).handle });
    for (const { bind } of batch.parts) if (bind) program.set(bind(this.device, this.world));
    gl.bindVertexArray(vertexArray);
    if (runs === 1) gl.drawElementsInstanced(primitive, mesh.indices * copies, indexType, mesh.offset, instances);
    else
      multiDraw?.multiDrawElementsWEBGL(
        primitive,
        calls.indexCounts,
        firstRun,
        indexType,
        calls.offsets,
        firstRun,
        runs,
      );
    counts.drawCalls++;
    counts.triangles += call.triangles;
  }
}
