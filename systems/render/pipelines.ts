import type { Geometry } from '../../engine/assets/geometry/geometry.js';
import { BACK_FACES_FIRST, EDGES, PAIRED_ENDS, TWICE } from '../../engine/assets/geometry/reshape.js';
import type { Device } from '../../engine/gpu/device/device.js';
import type { Program } from '../../engine/gpu/device/program.js';
import { MeshCache } from '../../engine/gpu/meshes/mesh-cache.js';
import type { Run } from '../batching/plan.js';
import type { Style } from '../drawables/appearance.js';
import type { BatchSet } from '../drawables/batches.js';
import { isOrdered } from '../drawables/layout.js';
import { needsDepthPrepass, objectShader, type PassOptions, primitiveOf } from './object-shader/source.js';

/** How the batches of one set are drawn in one pass: the program, the form of their meshes, and the render state. */
export interface Pipeline {
  readonly program: Program;
  readonly meshes: MeshCache;
  readonly side: Style['side'];
  /** Pipelines with the same state need no change of it between their draws. */
  readonly state: string;
  /** Whether one call can draw several runs. */
  readonly multiDraw: boolean;
}

/** A world's pipelines on one device, each made at first use. */
export class Pipelines {
  /** By vertex layout and reshapings. */
  readonly meshCaches = new Map<string, MeshCache>();
  private readonly device: Device;
  /** By pass options, by batch set, and by the variant that `of` works out. */
  private readonly all = new Map<string, WeakMap<BatchSet, Pipeline[]>>();
  private current = new WeakMap<BatchSet, Pipeline[]>();
  private options!: PassOptions;
  private lastSet: BatchSet | null = null;
  private lastVariants: Pipeline[] = [];
  private evictions = 0;

  constructor(device: Device) {
    this.device = device;
  }

  /** Selects the pass for the runs that follow. */
  begin(options: PassOptions): void {
    if (this.evictions !== this.device.evictions) this.all.clear();
    this.evictions = this.device.evictions;
    let key = `${options.depthOnly} ${options.lights}`;
    for (const { name } of options.parts) key += ` ${name}`;
    this.current = this.all.get(key) ?? new WeakMap();
    this.all.set(key, this.current);
    this.options = options;
    this.lastSet = null;
  }

  of(run: Run): Pipeline {
    const { batch, pass, mirrored } = run;
    const { set, style } = batch;
    if (set !== this.lastSet) {
      this.lastSet = set;
      this.lastVariants = this.current.get(set) ?? [];
      this.current.set(set, this.lastVariants);
    }
    const layered =
      isOrdered(pass) &&
      style.side === 'both' &&
      !style.selfHiding &&
      !style.wireframe &&
      !this.options.depthOnly &&
      hasVolume(batch.geometry);
    const variant = pass * 8 + (mirrored ? 4 : 0) + (layered ? 2 : 0) + (batch.atlased > 0 ? 1 : 0);
    this.lastVariants[variant] ??= this.create(run, layered);
    return this.lastVariants[variant];
  }

  private create({ batch, pass, mirrored }: Run, layered: boolean): Pipeline {
    const { device, options } = this;
    const { style, geometry } = batch;
    const lines = primitiveOf(batch) === 'lines';
    const reshapings = [
      ...(lines ? [...(geometry.mesh.primitive === 'lines' ? [] : [EDGES]), PAIRED_ENDS] : []),
      ...(batch.parts.some(({ whole }) => whole) ? [] : batch.reshapings),
      ...(layered ? [BACK_FACES_FIRST] : needsDepthPrepass(batch, pass, options) ? [TWICE] : []),
    ];
    const form = `${batch.layout} ${reshapings.map(({ name }) => name)}`;
    const meshes = this.meshCaches.get(form) ?? new MeshCache(device, reshapings);
    this.meshCaches.set(form, meshes);
    const side = layered ? 'front' : lines ? 'both' : style.side;
    const state = `${pass} ${mirrored} ${side} ${Object.values(style)}`;
    // Quads and exclusive sets have one geometry, so their shaders can do without looking for their runs.
    const multiDraw = device.multiDraw !== null && !style.quad && !batch.exclusive;
    const program = device.program(objectShader(batch, pass, options, multiDraw));
    return { program, meshes, side, state, multiDraw };
  }
}

/** Whether a geometry's own faces can lie behind one another. */
function hasVolume({ triangles, bounds: { min, max } }: Geometry): boolean {
  return triangles > 0 && max[0] > min[0] && max[1] > min[1] && max[2] > min[2];
}
