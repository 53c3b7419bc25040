import { textureField } from '../engine/assets/textures/texture-field.js';
import { defineComponent } from '../engine/ecs/schema/component.js';
import { field, switchField } from '../engine/ecs/schema/field.js';
import { shaderField } from './asset-fields.js';

/** How a picture is mixed with what lies behind it. */
export const blendingField = /* @__PURE__ */ field.enum(['normal', 'additive', 'multiply', 'screen']);

/** A material's textures, other than its colour's. */
export const MAPS = ['normalMap', 'emissiveMap', 'occlusionMap', 'metalRoughMap', 'specularMap', 'alphaMap'] as const;

type MapName = 'texture' | (typeof MAPS)[number];

const isMapList = (value: unknown): value is readonly MapName[] =>
  Array.isArray(value) && value.every((name) => name === 'texture' || MAPS.includes(name));

/** The fields that the materials() plugin acts on. */
const RICH = {
  /** Lights the corners of triangles and blends between them, which is cheaper and coarser. For 'lit' and 'phong'. */
  perVertex: switchField(false),
  /** Light that it gives off, whatever falls on it. It does not light other things. */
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
  /** Its red dims ambient light. */
  occlusionMap: textureField,
  occlusionStrength: field.number(1, { min: 0, max: 1 }),
  /** Its green is multiplied with `roughness`, and its blue with `metalness`. */
  metalRoughMap: textureField,
  /** Multiplied with `specular`. */
  specularMap: textureField,
  /** Its green is multiplied with `opacity`. */
  alphaMap: textureField,
  /** Texture coordinates are scaled, then turned by degrees, then moved. */
  uvScale: [1, 1],
  uvRotation: 0,
  uvOffset: [0, 0],
  /** The textures that read the geometry's `uvs2`, as they are. */
  secondUvFor: field.object({ accepts: isMapList, expected: "a list of names such as 'texture' or 'occlusionMap'" }),
  /** The width of lines and wireframes, in CSS pixels; 0 for one drawn pixel. */
  lineWidth: field.number(0, { min: 0 }),
} as const;

/** How an entity's Mesh looks. Each entity has its own; the engine works out what can be drawn together. */
export const Material = /* @__PURE__ */ defineComponent(
  'Material',
  {
    /** Multiplied with the texture and the vertex colours. */
    color: field.color(),
    /** Below 1, the mesh is blended over what lies behind it. */
    opacity: field.number(1, { min: 0, max: 1 }),
    texture: textureField,
    /** 'lit' is matte, and black where no light falls. Those after 'unlit' need the materials() plugin. */
    shading: field.enum(['lit', 'unlit', 'phong', 'toon', 'pbr', 'normals', 'depth']),
    /** The front is where a triangle's corners run counter-clockwise. */
    side: field.enum(['front', 'back', 'both']),
    /** Lights each triangle as the flat thing that it is. */
    flatShading: switchField(false),
    wireframe: switchField(false),
    /** The width of points, in CSS pixels. */
    pointSize: field.number(1, { above: 0 }),
    blending: blendingField,
    /** Above 0, the mesh is solid where its alpha reaches this, and absent elsewhere. */
    alphaCutoff: field.number(0, { min: 0, max: 1 }),
    /** While translucent, it shows what is behind it but not its own hidden faces. */
    selfHiding: switchField(false),
    /** False draws it over all that is opaque. */
    depthTest: switchField(true),
    /** Whether it hides what is drawn later. With null, it does unless it is translucent. */
    depthWrite: switchField(null),
    /** The channels that it draws to. With '' it is unseen, but still hides what is behind it. */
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
    /** Whether Fog covers it. */
    fog: switchField(true),
    shader: shaderField,
    ...RICH,
  },
  {
    fieldPlugins: {
      materials: {
        fields: Object.keys(RICH),
        when: ({ shading }) => shading !== undefined && shading !== 'lit' && shading !== 'unlit' && 'shading',
      },
      shaders: { fields: ['shader'] },
    },
  },
);
