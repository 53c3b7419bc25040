import { Light } from '../../components/light.js';
import type { World } from '../../engine/ecs/world.js';
import type { Geometry } from '../../engine/geometry/geometry.js';
import { EDGES, INSIDE_FIRST, PAIRED_ENDS, TWICE } from '../../engine/geometry/reshape.js';
import type { Device } from '../../engine/gpu/device.js';
import { SWEEP_FRAMES } from '../../engine/gpu/lifetime.js';
import type { Program, Uniforms } from '../../engine/gpu/program.js';
import { RecordTexture } from '../../engine/gpu/record-texture.js';
import { RepeatedMeshes } from '../../engine/gpu/repeated-meshes.js';
import { timeUniforms } from '../../engine/gpu/time.js';
import type { Draw, DrawPlan } from '../batching/plan.js';
import type { View } from '../camera/view.js';
import type { VisibleList } from '../culling/visible.js';
import type { Style } from '../drawables/appearance.js';
import { BLENDED, isOrdered } from '../drawables/codes.js';
import type { Guest } from '../drawables/guests.js';
import { Drawables } from '../drawables/list.js';
import type { Batch } from '../drawables/looks.js';
import { Extras } from './extras.js';
import { RECORD_TEXELS, writeRecords } from './records.js';
import { hidesItself, objectShader, primitiveOf, type Setting } from './shaders.js';
import { resetState, setState } from './state.js';
import { Textures } from './textures.js';

/** How a batch is drawn in one pass and one setting. */
interface Recipe {
  readonly program: Program;
  readonly meshes: RepeatedMeshes;
  readonly side: Style['side'];
  /** Recipes with the same state need no change of it between their draws. */
  readonly state: string;
}

/** Draws one world's objects on one device. All that it holds on the GPU is a cache, made at first use. */
export class Painter {
  readonly device: Device;
  readonly textures: Textures;
  /** Counts the frames that it has begun. */
  frame = 0;
  private readonly world: World;
  private readonly records: RecordTexture;
  private readonly extras: Extras;
  /** By the names of their reshapings. */
  private readonly meshes = new Map<string, RepeatedMeshes>();
  /** By setting, by batch, and by the number that `recipeFor` works out. */
  private readonly recipes = new Map<string, WeakMap<Batch, Recipe[]>>();
  private evictions = 0;
  private readonly perDraw = {
    span: new Int32Array(4),
    firstExtra: 0,
    handedness: 1,
    loneTexture: null as WebGLTexture | null,
  };

  constructor(world: World, device: Device) {
    this.world = world;
    this.device = device;
    this.textures = new Textures(device, world.warn);
    this.records = new RecordTexture(device, RECORD_TEXELS);
    this.extras = new Extras(device);
  }

  /** Starts a frame, and now and then frees what frames no longer use. */
  begin(): void {
    this.textures.begin(++this.frame);
    if (this.frame % SWEEP_FRAMES === 0) for (const cache of this.meshes.values()) cache.sweep(this.frame);
  }

  /** Starts compiling the programs of a plan's draws. */
  prepare({ draws, drawCount }: DrawPlan, setting: Setting): void {
    const known = this.recipesOf(setting);
    for (let i = 0; i < drawCount; i++) this.recipeFor(draws[i], setting, known);
  }

  /** Draws what one view sees. */
  paint(view: View, visible: VisibleList, plan: DrawPlan, setting: Setting, uniforms: readonly Uniforms[]): void {
    const { world, records, extras, textures, frame } = this;
    const { gl, counts } = this.device;
    const { count, draws, drawCount } = plan;
    const data = records.reserve(count, frame);
    if (!setting.depthOnly) counts.visible += count;
    if (count + visible.guests.length === 0) return;

    // Every upload comes before the first draw, because uploading disturbs the bindings that draws share.
    const looks = world.resource(Drawables).looks.pool.values;
    textures.prepare(visible, looks);
    if (count > 0) {
      writeRecords(world, view, visible, plan, textures.cells, data);
      records.upload(count);
      extras.write(plan, visible, looks, textures, frame);
    }
    const { forward, rect } = view;
    const { color, data: numbers } = textures.atlases;
    const { whSeconds, whFraction } = timeUniforms(world.time.elapsed);
    // A list, since merging objects is slow.
    const perView: Uniforms[] = [
      {
        records: records.texture,
        extras: extras.texture,
        time: world.time.elapsed,
        whSeconds,
        whFraction,
        clipFromEye: view.clipFromWorld,
        cameraPosition: view.eye,
        viewAxis: [-forward[0], -forward[1], -forward[2], Number(view.slope > 0)],
        viewSize: [rect.width, rect.height],
        viewRange: [view.near, view.far],
        atlas: color.texture,
        atlasTexel: 1 / color.size,
        dataAtlas: numbers.texture,
        dataAtlasTexel: 1 / numbers.size,
      },
      ...uniforms,
    ];
    for (const part of setting.parts) perView.push(part.uniforms);

    let known: WeakMap<Batch, Recipe[]> | undefined;
    gl.enable(gl.DEPTH_TEST);
    try {
      for (let i = 0, guest = 0, last: Recipe | undefined; i <= drawCount; i++) {
        for (; guest < visible.guests.length && plan.guestTurns[guest] === i; last = undefined)
          this.host(visible.guests[guest++], setting, perView);
        if (i === drawCount) break;
        const draw = draws[i];
        known ??= this.recipesOf(setting);
        const recipe = this.recipeFor(draw, setting, known);
        if (recipe.program !== last?.program) {
          recipe.program.use();
          recipe.program.set(perView);
          if (draw.batch.style.lit && !setting.depthOnly) this.warnIfDark(setting);
        }
        if (recipe.state !== last?.state) setState(gl, draw.batch.style, draw, recipe.side, setting);
        last = recipe;
        this.draw(draw, recipe, extras.firsts[i]);
      }
    } finally {
      resetState(gl);
    }
  }

  dispose(): void {
    for (const cache of [this.textures, ...this.meshes.values(), this.records, this.extras]) cache.dispose();
  }

  private host(guest: Guest, setting: Setting, uniforms: readonly Uniforms[]): void {
    const { style } = guest;
    setState(this.device.gl, style, { pass: BLENDED, mirrored: false }, style.side, setting);
    guest.draw(
      uniforms,
      setting.parts.filter((part) => part.suits(style)),
    );
  }

  private warnIfDark({ parts }: Setting): void {
    if (this.world.query(Light).length > 0 || parts.some(({ defines }) => defines.includes('ENVIRONMENT'))) return;
    this.world.warn(
      "The scene has no Light, so lit meshes are black. Spawn one, or give them Material({ shading: 'unlit' }).",
    );
  }

  private recipesOf({ depthOnly, lights, parts }: Setting): WeakMap<Batch, Recipe[]> {
    if (this.evictions !== this.device.evictions) this.recipes.clear();
    this.evictions = this.device.evictions;
    const key = `${depthOnly} ${lights} ${parts.map(({ name }) => name)}`;
    const known = this.recipes.get(key) ?? new WeakMap();
    this.recipes.set(key, known);
    return known;
  }

  private recipeFor({ batch, pass, mirrored }: Draw, setting: Setting, known: WeakMap<Batch, Recipe[]>): Recipe {
    const { style, geometry } = batch;
    const layered =
      isOrdered(pass) &&
      style.side === 'both' &&
      !style.selfHiding &&
      !style.wireframe &&
      !setting.depthOnly &&
      hasVolume(geometry);
    const index = pass * 8 + Number(mirrored) * 4 + Number(layered) * 2 + Number(batch.atlased > 0);
    const recipes = known.get(batch) ?? [];
    if (recipes[index]) return recipes[index];
    const lines = primitiveOf(batch) === 'lines';
    const reshapings = [
      ...(lines ? [...(geometry.mesh.primitive === 'lines' ? [] : [EDGES]), PAIRED_ENDS] : []),
      ...(batch.parts.some(({ whole }) => whole) ? [] : batch.reshapings),
      ...(layered ? [INSIDE_FIRST] : hidesItself(batch, pass, setting) ? [TWICE] : []),
    ];
    const names = reshapings.map(({ name }) => name).join();
    const meshes = this.meshes.get(names) ?? new RepeatedMeshes(this.device, reshapings);
    this.meshes.set(names, meshes);
    const side = layered ? 'front' : lines ? 'both' : style.side;
    const state = `${pass} ${mirrored} ${side} ${Object.values(style)}`;
    recipes[index] = { program: this.device.program(objectShader(batch, pass, setting)), meshes, side, state };
    known.set(batch, recipes);
    return recipes[index];
  }

  private draw({ batch, first, count, mirrored }: Draw, { program, meshes }: Recipe, firstExtra: number): void {
    const { gl, counts } = this.device;
    const { perDraw, textures } = this;
    const mesh = meshes.get(batch.geometry, count, this.frame);
    // Instances share the objects evenly, so that few copies are left over in the last.
    const instances = Math.ceil(count / mesh.copies);
    const copies = Math.ceil(count / instances);
    perDraw.span[0] = first;
    perDraw.span[1] = count;
    perDraw.span[2] = copies;
    perDraw.span[3] = mesh.vertices;
    perDraw.firstExtra = firstExtra;
    perDraw.handedness = mirrored ? -1 : 1;
    perDraw.loneTexture = batch.texture && textures.alone(batch.texture).handle;
    program.set(perDraw);
    for (const { name, texture, content } of batch.maps)
      if (texture) program.set({ [name]: textures.alone(texture, content).handle });
    for (const { bind } of batch.parts) if (bind) program.set(bind(this.device, this.world));
    gl.bindVertexArray(mesh.vertexArray);
    gl.drawElementsInstanced(mesh.primitive, mesh.indices * copies, mesh.indexType, 0, instances);
    counts.drawCalls++;
    counts.triangles += batch.geometry.triangles * count;
  }
}

/** Whether a geometry's own faces can lie behind one another. */
function hasVolume({ triangles, bounds: { min, max } }: Geometry): boolean {
  return triangles > 0 && max[0] > min[0] && max[1] > min[1] && max[2] > min[2];
}
