import type { GpuMesh } from '../../engine/gpu/meshes/mesh-buffers.js';
import type { DrawPlan } from '../batching/plan.js';
import { INSTANCE } from '../drawables/layout.js';
import type { Pipeline, Pipelines } from './pipelines.js';

/** One draw call: a run, or several whose geometries share their buffers. */
export interface DrawCall {
  pipeline: Pipeline;
  /** Where its first run's geometry is in the shared buffers, if it is. */
  mesh: GpuMesh | undefined;
  firstRun: number;
  runs: number;
  objects: number;
  triangles: number;
}

/** Joins a plan's runs into draw calls. */
export class DrawCalls {
  /** Valid up to `count`. The objects are reused from frame to frame. */
  readonly list: DrawCall[] = [];
  count = 0;
  /** By run, for WEBGL_multi_draw: how many indices it draws, and from where. */
  indexCounts = new Int32Array(0);
  offsets = new Int32Array(0);
  private readonly batching: boolean;

  constructor(batching: boolean) {
    this.batching = batching;
  }

  /**
   * Builds the calls, and writes a texel for each run after the plan's instances, as `span` in pull.glsl. No call spans
   * a custom draw.
   */
  build(plan: DrawPlan, customDrawCount: number, pipelines: Pipelines, out: Int32Array, frame: number): void {
    const { runs, runCount, customDrawRuns } = plan;
    if (this.offsets.length < runCount) {
      this.indexCounts = new Int32Array(2 * runCount);
      this.offsets = new Int32Array(2 * runCount);
    }
    const { indexCounts, offsets } = this;
    let call: DrawCall | undefined;
    this.count = 0;
    for (let i = 0, custom = 0, at = plan.count * INSTANCE; i < runCount; i++, at += INSTANCE) {
      for (; custom < customDrawCount && customDrawRuns[custom] === i; custom++) call = undefined;
      const run = runs[i];
      const { batch, count } = run;
      const pipeline = pipelines.of(run);
      const mesh = batch.exclusive ? undefined : pipeline.meshes.share(batch.geometry, count, frame);
      run.joined =
        mesh !== undefined &&
        call?.mesh !== undefined &&
        call.pipeline === pipeline &&
        pipeline.multiDraw &&
        this.batching;
      if (!call || !run.joined) call = this.begin(pipeline, mesh, i);
      call.runs++;
      call.objects += count;
      call.triangles += batch.geometry.triangles * count;
      if (!mesh) continue;
      indexCounts[i] = mesh.indices * count;
      offsets[i] = mesh.offset;
      out[at] = run.first;
      out[at + 1] = count;
      out[at + 2] = mesh.vertices;
      out[at + 3] = mesh.firstVertex;
    }
  }

  private begin(pipeline: Pipeline, mesh: GpuMesh | undefined, firstRun: number): DrawCall {
    this.list[this.count] ??= { pipeline, mesh, firstRun, runs: 0, objects: 0, triangles: 0 };
    const call = this.list[this.count++];
    call.pipeline = pipeline;
    call.mesh = mesh;
    call.firstRun = firstRun;
    call.runs = call.objects = call.triangles = 0;
    return call;
  }
}
