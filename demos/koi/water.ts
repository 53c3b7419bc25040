import { createBuffer, defineShader, defineStruct, field, type Shader, type TypedBuffer } from 'windhover';

const Ring = defineStruct('Ring', { centre: 'vec2', age: 'float' });

/** Seconds until a ring has faded. */
export const RING_LIFE = 4;

/** The floor of the pond, and the caustics that the waves cast on it. `height` is the view's, in world units. */
export const bed = defineShader('Bed', {
  uniforms: { height: 9, water: field.color(), sun: 1 },
  fragment: `
    void mainImage(out vec4 color, in vec2 pixel) {
      vec2 uv = pixel / iResolution.xy - 0.5;
      vec2 at = uv * vec2(iResolution.x / iResolution.y, 1.0) * uniforms.height;
      float shallows = 1.0 - smoothstep(0.0, 0.85, length(uv - vec2(-0.08, 0.1)));
      float weed = sin(at.x * 0.6 + 2.0 * sin(at.y * 0.5)) * sin(at.y * 0.7 + 1.5 * sin(at.x * 0.4 + 1.0));
      float net = 0.0;
      vec2 wave = at * 1.15;
      for (int i = 0; i < 3; i++) {
        float turn = 6.2831853 * cycle(13.0 + 4.0 * float(i));
        wave = mat2(0.9, 0.75, -0.75, 0.9) * wave + 0.62 * sin(wave.yx * 1.1 + turn) + 1.7;
        net += exp(-5.5 * abs(sin(wave.x) + sin(wave.y)));
      }
      vec3 light = uniforms.water * (0.16 + 0.95 * shallows) * (1.0 + weed * vec3(0.1, 0.14, 0.0));
      light += (uniforms.water + 0.035) * uniforms.sun * (0.05 + shallows * shallows) * 0.24 * net * (0.5 + net);
      color = vec4(toDisplay(light) + (fract(dot(pixel, vec2(0.7548777, 0.5698403))) - 0.5) / 255.0, 1.0);
    }`,
});

const UNIFORMS = { height: 9, light: [1, 1, 1], moon: 0 };

/** The surface: rings bend what is under it, and it takes the light of the hour. */
export function createSurface(): { surface: Shader<typeof UNIFORMS>; rings: TypedBuffer<typeof Ring.fields> } {
  const rings = createBuffer(Ring, 6);
  rings.copy(new Array(rings.length).fill(RING_LIFE), { field: 'age' });
  const surface = defineShader('Surface', {
    uniforms: UNIFORMS,
    buffers: { rings },
    fragment: `
      void mainImage(out vec4 color, in vec2 pixel) {
        vec2 size = vec2(iResolution.x / iResolution.y, 1.0) * uniforms.height;
        vec2 at = (pixel / iResolution.xy - 0.5) * size;
        vec2 slope = 0.1 * sin(at.yx * 2.6 + at * 0.9 + 6.2831853 * vec2(cycle(5.0), cycle(6.5)));
        for (int i = 0; i < ringsCount; i++) {
          Ring ring = rings(i);
          vec2 away = at - ring.centre;
          float behind = 0.62 * ring.age - length(away);
          float left = 1.0 - ring.age / ${RING_LIFE.toFixed(1)};
          slope += away / max(length(away), 0.05) * sin(behind * 24.0) * smoothstep(0.0, 0.1, behind) * exp(-3.5 * abs(behind)) * left * left * 1.6;
        }
        vec3 light = fromDisplay(texture(iChannel0, pixel / iResolution.xy + 0.09 * slope / size).rgb) * uniforms.light;
        light += uniforms.light * vec3(0.08, 0.12, 0.13) * max(dot(slope, vec2(-0.6, 0.8)) - 0.1, 0.0);
        float fromMoon = length(at + 0.35 * slope + 0.018 * sin(24.0 * at.y + 6.2831853 * cycle(3.0)) * vec2(1.0, 0.3) - size * vec2(0.17, 0.2));
        light += uniforms.moon * vec3(0.6, 0.78, 1.0) * (0.5 - 0.5 * smoothstep(0.48, 0.58, fromMoon) + 0.1 * exp(-1.5 * fromMoon));
        color = vec4(toDisplay(light), 1.0);
      }`,
  });
  return { surface, rings };
}
