import { textureField } from '../engine/assets/textures/texture-field.js';
import { defineComponent } from '../engine/ecs/schema/component.js';
import { field, switchField } from '../engine/ecs/schema/field.js';
import { shaderField } from './asset-fields.js';

/** The blend mode: how a colour is combined with what lies behind it. */
export const blendingField = /* @__PURE__ */ field.enum(['normal', 'additive', 'multiply', 'screen']);

/** A material's texture maps, other than the base colour. */
export const MAPS = ['normalMap', 'emissiveMap', 'occlusionMap', 'metalRoughMap', 'specularMap', 'alphaMap'] as const;

type MapName = 'texture' | (typeof MAPS)[number];

const isMapList = (value: unknown): value is readonly MapName[] =>
  Array.isArray(value) && value.every((name) => name === 'texture' || MAPS.includes(name));

/** The fields that the materials() plugin acts on. */
const PLUGIN_FIELDS = {
  /** Per-vertex (Gouraud) lighting, which is cheaper and coarser. For 'lit' and 'phong'. */
  perVertex: switchField(false),
  /** Emitted colour, independent of lighting. It does not light other objects. */
  emissive: field.color('#000000'),
  emissiveIntensity: field.number(1, { min: 0 }),
  /** For 'pbr'. */
  roughness: field.number(0.5, { min: 0, max: 1 }),
  metalness: field.number(0, { min: 0, max: 1 }),
  /** For 'phong': the colour of highlights, and how tight they are. */
  specular: field.color('#a0a0a0'),
  shininess: field.number(48, { min: 1 }),
  /** For 'toon': how many tones there are, from unlit to fully lit. */
  bands: field.number(3, { min: 2, integer: true }),
  /** In tangent space, with green up. */
  normalMap: textureField,
  normalScale: 1,
  /** Multiplied with `emissive`. */
  emissiveMap: textureField,
  /** Ambient occlusion: its red channel dims ambient light. */
  occlusionMap: textureField,
  occlusionStrength: field.number(1, { min: 0, max: 1 }),
  /** Its green channel is multiplied with `roughness`, and its blue with `metalness`. */
  metalRoughMap: textureField,
  /** Multiplied with `specular`. */
  specularMap: textureField,
  /** Its green channel is multiplied with `opacity`. */
  alphaMap: textureField,
  /** The UV transform: scale, then rotation in degrees, then offset. */
  uvScale: [1, 1],
  uvRotation: 0,
  uvOffset: [0, 0],
  /** The textures that use the geometry's `uvs2`, without the UV transform. */
  secondUvFor: field.object({ accepts: isMapList, expected: "a list of names such as 'texture' or 'occlusionMap'" }),
  /** The width of lines and wireframes, in CSS pixels; 0 for one drawn pixel. */
  lineWidth: field.number(0, { min: 0 }),
} as const;

/** The material of an entity's Mesh. Each entity has its own; the engine batches automatically. */
export const Material = /* @__PURE__ */ defineComponent(
  'Material',
  {
    /** Multiplied with the texture and the vertex colours. */
    color: field.color(),
    /** Below 1, the mesh is blended over what lies behind it. */
    opacity: field.number(1, { min: 0, max: 1 }),
    texture: textureField,
    /**
     * The shading model. 'lit' is diffuse only, and black where no light falls. Those after 'unlit' need the materials()
     * plugin.
     */
    shading: field.enum(['lit', 'unlit', 'phong', 'toon', 'pbr', 'normals', 'depth']),
    /** Which faces are drawn. Front faces have counter-clockwise winding. */
    side: field.enum(['front', 'back', 'both']),
    /** Lights each triangle with its face normal. */
    flatShading: switchField(false),
    wireframe: switchField(false),
    /** The width of points, in CSS pixels. */
    pointSize: field.number(1, { above: 0 }),
    blending: blendingField,
    /** Alpha test: above 0, the mesh is opaque where its alpha reaches this, and discarded elsewhere. */
    alphaCutoff: field.number(0, { min: 0, max: 1 }),
    /** While translucent, it shows what is behind it but not its own occluded faces, as with a depth pre-pass. */
    selfHiding: switchField(false),
    /** False draws it over all that is opaque. */
    depthTest: switchField(true),
    /** Whether it writes depth, and so occludes what is drawn later. With null, it does unless it is translucent. */
    depthWrite: switchField(null),
    /** The colour channels that it writes. With '' it is invisible, but still occludes what is behind it. */
    colorMask: field.enum([
      'rgba',
      'rgb',
      'r',
      'g',
      'b',
      'a',
      'rg',
      'rb',
      'gb',
      'ra',
      'ga',
      'ba',
      'rga',
      'rba',
      'gba',
      '',
    ]),
    castShadow: switchField(true),
    receiveShadow: switchField(true),
    /** Whether Fog affects it. */
    fog: switchField(true),
    shader: shaderField,
    ...PLUGIN_FIELDS,
  },
  {
    fieldPlugins: {
      materials: {
        fields: Object.keys(PLUGIN_FIELDS),
        when: ({ shading }) => shading !== undefined && shading !== 'lit' && shading !== 'unlit' && 'shading',
      },
      shaders: { fields: ['shader'] },
    },
  },
);
