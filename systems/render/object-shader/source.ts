import { attributeNames } from '../../../engine/assets/geometry/mesh-data.js';
import type { ShaderSource } from '../../../engine/gpu/device/program.js';
import atlasSampling from '../../../engine/gpu/glsl/atlas.glsl';
import color from '../../../engine/gpu/glsl/color.glsl';
import type { ShaderPart, Style } from '../../drawables/appearance.js';
import type { Batch } from '../../drawables/batches.js';
import { CUTOUT, isOrdered, OPAQUE } from '../../drawables/layout.js';
import { extrasOf } from './extras-layout.js';
import lighting from './lighting.glsl';
import fragmentMain from './object.fragment.glsl';
import shared from './object.glsl';
import vertexMain from './object.vertex.glsl';
import pull from './pull.glsl';

/** A part that a view adds to the shaders of some of its objects. */
export interface ViewPart extends ShaderPart {
  readonly uniforms: Readonly<Record<string, unknown>>;
  suits(style: Style): boolean;
}

/** What a view's shaders depend on, beyond their batches. */
export interface PassOptions {
  /** Whether only depth is drawn, for a shadow. */
  readonly depthOnly: boolean;
  /** Whether the target starts transparent, and will be composited over another image. */
  readonly overlay?: boolean;
  readonly lights: readonly string[];
  readonly parts: readonly ViewPart[];
}

const INPUTS = `in vec3 position; in vec3 normal; in vec2 uv; in vec2 uv2; in vec4 color; in vec3 otherPosition; in vec4 otherColor;`;

/** The primitive type that a batch is drawn as. */
export function primitiveOf({
  geometry: { mesh },
  style,
}: Pick<Batch, 'geometry' | 'style'>): 'points' | 'lines' | 'triangles' {
  return style.wireframe && mesh.primitive === 'triangles' ? 'lines' : mesh.primitive;
}

/** Whether a draw writes each object's depth before its colour, for `selfHiding`. */
export function needsDepthPrepass({ style }: Pick<Batch, 'style'>, pass: number, { depthOnly }: PassOptions): boolean {
  return style.selfHiding && isOrdered(pass) && !depthOnly;
}

/** The variant of the object shader for one kind of draw. It holds only the features that the draw uses. */
export function objectShader(
  batch: Omit<Batch, 'id' | 'set' | 'layout' | 'exclusive'>,
  pass: number,
  options: PassOptions,
  multiDraw = false,
): ShaderSource {
  const { geometry, style, maps } = batch;
  const { depthOnly } = options;
  const whole = batch.parts.some((part) => part.whole);
  const parts = whole
    ? batch.parts.filter((part) => part.whole)
    : [...options.parts.filter((part) => part.suits(style)), ...batch.parts];
  const lit = style.lit && !depthOnly && !whole;
  const primitive = primitiveOf(batch);
  const flat = style.flat && primitive === 'triangles' && !depthOnly;
  // A shadow needs a texture only for its alpha.
  const textured = !depthOnly || pass !== OPAQUE || batch.parts.length > 0;
  const extras = extrasOf(batch);
  const switches = {
    MULTI_DRAW: multiDraw,
    QUAD: style.quad,
    LIT: lit,
    NORMALS: lit,
    FLAT: flat,
    PLACED: flat,
    BACK_FACES: style.side !== 'front' && primitive === 'triangles',
    ATLAS: textured && batch.atlased > 0,
    STANDALONE_TEXTURE: textured && batch.texture !== null,
    UVS: textured && (batch.atlased > 0 || batch.texture !== null || maps.length > 0),
    VERTEX_COLORS: geometry.mesh.colors !== null,
    POINTS: primitive === 'points',
    LINES: primitive === 'lines',
    ALPHA: pass !== OPAQUE,
    BLENDED: isOrdered(pass),
    SELF_HIDING: needsDepthPrepass(batch, pass, options),
    [`LEAST_ALPHA ${depthOnly ? 0.5 : 0.02}`]:
      isOrdered(pass) && (depthOnly || pass === CUTOUT || style.selfHiding || style.depthWrite),
    [style.blending.toUpperCase()]: style.blending !== 'normal',
  };
  const defines = new Set([
    ...Object.entries(switches).flatMap(([name, on]) => (on ? name : [])),
    ...(lit ? options.lights : []),
    ...extras.defines,
    ...parts.flatMap((part) => part.defines),
  ]);
  if (!lit || defines.has('CHANGE_SURFACE')) defines.delete('PER_VERTEX');
  const head = [...defines].map((define) => `#define ${define}`).join('\n');
  const texts = (stage: 'shared' | 'vertex' | 'fragment'): string[] => parts.map((part) => part[stage] ?? '');
  const vertex = [
    '#define VARYING out\n#define VERTEX_STAGE',
    ...[head, shared, pull, whole ? '' : INPUTS, ...texts('shared'), ...texts('vertex')],
    ...(whole ? [] : [defines.has('PER_VERTEX') ? lighting : '', vertexMain]),
  ];
  const fragment = [
    '#define VARYING in\nout vec4 fragColor;',
    ...[head, shared, color, switches.ATLAS || extras.cells > 0 ? atlasSampling : '', extras.samplers],
    ...[...texts('shared'), ...texts('fragment')],
    ...(whole ? [] : [lit ? lighting : '', fragmentMain]),
  ];
  return {
    name: 'object',
    multiDraw,
    vertex: batch.parts.reduce((text, part) => part.rewrite?.(text) ?? text, vertex.join('\n')),
    fragment: fragment.join('\n'),
    attributes: attributeNames(geometry.mesh),
  };
}
