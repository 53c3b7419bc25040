import { defineComponent } from '../engine/ecs/schema/component.js';
import { field } from '../engine/ecs/schema/field.js';

/** Lights the scene. Directional and spot lights shine down the entity's -Z axis. */
export const Light = /* @__PURE__ */ defineComponent(
  'Light',
  {
    type: field.enum(['ambient', 'hemisphere', 'directional', 'point', 'spot'], 'directional'),
    color: field.color(),
    /** A hemisphere light has `color` towards its entity's +Y, and this on the other side. */
    groundColor: field.color('#000000'),
    /** At 1, a white surface that faces the light is white; for point and spot lights, at a distance of 1 unit. */
    intensity: field.number(1, { min: 0 }),
    /** The distance by which a point or spot light has faded to nothing; 0 for no limit. */
    range: field.number(0, { min: 0 }),
    /** Degrees from a spot light's axis to the edge of its cone. */
    angle: field.number(30, { above: 0, max: 90 }),
    /** The penumbra: the fraction of `angle` over which the light fades out. */
    softness: field.number(0.2, { min: 0, max: 1 }),
    /** Whether a directional or a spot light casts shadows. */
    shadow: false,
    /** How far ahead of the camera a directional light's shadows reach. The shorter, the sharper they are. */
    shadowDistance: field.number(50, { above: 0 }),
  },
  {
    fieldPlugins: { shadows: { fields: ['shadow'] } },
    check: ({ shadow, type }) =>
      shadow && type !== 'directional' && type !== 'spot'
        ? `only directional and spot lights cast shadows, and this one is '${type}'.`
        : undefined,
  },
);
