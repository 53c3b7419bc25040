import {
  createGeometry,
  defineShader,
  defineStruct,
  field,
  type Geometry,
  type Shader,
  type TypedBuffer,
} from 'windhover';

/** A band's level now, and followed slowly. */
export const Band = defineStruct('Band', { level: 'float', swell: 'float' });

const UNIFORMS = { warm: field.color(), cool: field.color(), bass: 0, reach: [1, 1] };

/** Threads from x = -1 to 1. Each one's y, from 0 to 1, says which it is. */
export function threads(count: number, segments: number): Geometry {
  const [positions, indices]: number[][] = [[], []];
  for (let thread = 0; thread < count; thread++) {
    for (let i = 0; i <= segments; i++) {
      if (i > 0) indices.push(positions.length / 3 - 1, positions.length / 3);
      positions.push((2 * i) / segments - 1, thread / (count - 1), 0);
    }
  }
  return createGeometry({ mode: 'lines', positions, indices });
}

/** The three shaders, which all read the bands. The ring's radius is 1, and `reach` is half of the view's size. */
export function createShaders(
  bands: TypedBuffer<typeof Band.fields>,
): Record<'glow' | 'silk' | 'ring', Shader<typeof UNIFORMS>> {
  const common = { uniforms: UNIFORMS, buffers: { bands } };
  const glow = defineShader('Glow', {
    ...common,
    fragment: `
      void mainImage(out vec4 color, in vec2 pixel) {
        vec2 at = (2.0 * pixel / iResolution.xy - 1.0) * uniforms.reach;
        vec3 tint = mix(uniforms.warm, uniforms.cool, smoothstep(-2.2, 2.2, at.x + 0.6 * at.y));
        vec3 light = vec3(0.0016, 0.0014, 0.006) + tint * (0.012 * exp(-0.3 * at.y * at.y) + (0.1 + 0.3 * uniforms.bass) * exp(-1.25 * length(at)));
        color = vec4(toDisplay(light) + (fract(dot(pixel, vec2(0.7548777, 0.5698403))) - 0.5) / 255.0, 1.0);
      }`,
  });
  const silk = defineShader('Silk', {
    ...common,
    vertex: `
      void moveVertex(inout Vertex v) {
        // On a tall screen the silk runs from corner to corner.
        vec2 way = normalize(vec2(uniforms.reach.x, max(uniforms.reach.y - uniforms.reach.x, 0.0) * 2.0));
        float along = v.position.x * length(uniforms.reach);
        float thread = v.position.y;
        float band = abs(v.position.x) * 52.0;
        float swell = mix(bands(int(band)).swell, bands(int(band) + 1).swell, smoothstep(0.0, 1.0, fract(band)));
        vec3 turns = 6.2831853 * vec3(cycle(31.0), cycle(19.0), cycle(47.0));
        float aside = 0.7 * sin(0.8 * along - turns.x + 4.4 * thread) + 0.36 * sin(1.47 * along + turns.y + 7.5 * thread + 1.0)
          + 0.9 * (thread - 0.5) * sin(0.4 * along + turns.z);
        aside = aside * (0.85 + 0.9 * swell) + 0.1 * swell * sin(4.1 * along + 9.0 * thread - 4.0 * turns.y);
        v.position = vec3(along * way + aside * vec2(-way.y, way.x), 0.0);
        v.color.rgb = mix(uniforms.warm, uniforms.cool, smoothstep(-0.55, 0.55, v.position.x / uniforms.reach.x * 0.8 + 0.9 * (thread - 0.5)));
        float middle = sin(3.1415927 * thread);
        v.color.a = (0.2 + 0.8 * middle * middle) * (0.75 + swell);
      }`,
  });
  const ring = defineShader('Ring', {
    ...common,
    blended: true,
    fragment: `
      void changeColor(inout vec4 color, Surface s) {
        vec2 at = s.position.xy / (1.0 + 0.07 * uniforms.bass);
        float radius = length(at);
        float pixel = max(fwidth(radius), 1e-5);
        // The bass is at the bottom, and the treble at the top, on both sides.
        float around = atan(max(abs(at.x), 1e-9), -at.y) / 3.1415927 * 64.0;
        float level = bands(int(around)).level;
        float tip = 1.1 + 0.75 * level;
        vec2 fromBar = vec2((fract(around) - 0.5) * radius * 3.1415927 / 64.0, radius - clamp(radius, 1.1, tip));
        float bar = 1.0 - smoothstep(0.011 - pixel, 0.011 + pixel, length(fromBar));
        float rim = 1.0 - smoothstep(0.008 - pixel, 0.008 + pixel, abs(radius - 1.0));
        float disc = 1.0 - smoothstep(1.0 - pixel, 1.0 + pixel, radius);
        vec3 tint = mix(uniforms.warm, uniforms.cool, smoothstep(-1.0, 1.0, (0.8 * at.x + 0.6 * at.y) / max(radius, 0.5)));
        float halo = (0.55 + 0.6 * uniforms.bass) * exp(-9.0 * abs(radius - 1.0));
        vec3 face = vec3(0.001, 0.001, 0.004) + tint * (0.35 * halo * halo + 0.02 * pow(radius, 3.0));
        color = mix(vec4(tint, halo), vec4(face, 0.94), disc);
        color = mix(color, vec4(tint * 1.1 + 0.25 * level, 1.0), bar);
        color = mix(color, vec4(tint + 0.55, 1.0), rim);
      }`,
  });
  return { glow, silk, ring };
}
