import { defineShader, field } from 'windhover';

/** The shore's height, as a fraction of the frame's. */
export const SHORE = 0.26;

// Every motion is a `cycle` times a pattern's own period, so nothing jumps or coarsens, however long it runs.
const NOISE = `
  float hash(ivec2 at) {
    uint bits = uint(at.x) * 1597334677u ^ uint(at.y) * 3812015801u;
    bits = (bits ^ (bits >> 15u)) * 2246822519u;
    return float((bits ^ (bits >> 13u)) * 3266489917u >> 8u) / 16777216.0;
  }

  // It repeats every 256.
  float noise(float x, int row) {
    int at = int(floor(x));
    return mix(hash(ivec2(at & 255, row)), hash(ivec2((at + 1) & 255, row)), smoothstep(0.0, 1.0, fract(x)));
  }`;

/** Stars, now and then a meteor, and three curtains of light. `view` is its shift and its height, in the world's units. */
export const nightSky = defineShader('NightSky', {
  uniforms: { view: [0, 1], low: field.color(), high: field.color(), glow: 1, stars: true },
  fragment: `${NOISE}
    const float TAU = 6.2831853;

    // A hem that winds across the sky, and rays that rise from it. Where it folds towards us, it is brighter.
    vec3 curtain(vec2 at, float hem, float reach, int row) {
      float seed = float(row);
      float fold = at.x * 4.3 + seed * 2.0 + TAU * cycle(47.0 + 6.0 * seed);
      float along = at.x + 0.17 * sin(fold) + 0.035 * sin(at.x * 11.0 - TAU * cycle(19.0) + seed);
      hem += 0.15 * sin(along * 2.1 + seed * 2.6 + 0.6 + TAU * cycle(173.0)) + 0.05 * sin(along * 6.3 + seed - TAU * cycle(61.0));
      float rays = 0.55 * noise(along * 21.0 + 256.0 * cycle(610.0), row) + 0.3 * noise(along * 58.0 - 256.0 * cycle(330.0), row + 9)
        + 0.15 * noise(along * 150.0 + 256.0 * cycle(170.0), row + 5);
      float patches = smoothstep(0.0, 0.9, noise(along * 2.3 + 7.0 * seed - 256.0 * cycle(4100.0), row + 20));
      float up = (at.y - hem + 0.018 * (rays - 0.5)) / (reach * (0.55 + 0.9 * rays));
      float strength = (0.08 + patches) * (0.8 - 0.45 * cos(fold));
      float sheet = pow(smoothstep(-0.3, 0.12, up), 2.0) * (0.22 + rays * rays * 2.1);
      up = max(up, 0.0);
      vec3 light = uniforms.low * exp(-2.9 * up) + uniforms.high * 0.5 * up * exp(-1.7 * up);
      return strength * (sheet * light + 0.035 * uniforms.low * exp(-10.0 * abs(at.y - hem)));
    }

    float starlight(vec2 at, float pixel) {
      ivec2 square = ivec2(floor(at * 64.0));
      vec2 place = (vec2(square) + 0.15 + 0.7 * vec2(hash(square + 1000), hash(square - 1000))) / 64.0;
      float power = pow(hash(square), 14.0) * (0.8 + 0.2 * sin(TAU * (cycle(3.0) + place.x * 91.0)));
      float radius = max(0.0007, 0.6 * pixel);
      vec2 away = (at - place) / radius;
      return 1.5 * power * exp(-dot(away, away)) * sqrt(0.0007 / radius);
    }

    float meteor(vec2 at, float pixel) {
      float turn = 64.0 * cycle(64.0 * 17.0);
      float flown = (fract(turn) - 0.5) * 17.0;
      vec2 way = normalize(vec2(hash(ivec2(turn, 3)) < 0.5 ? -1.0 : 1.0, -0.55));
      vec2 from = at - vec2(hash(ivec2(turn, 4)) - 0.5, 0.68 * uniforms.view.y) - way * 0.5 * flown;
      float behind = -dot(from, way);
      float aside = dot(from, vec2(-way.y, way.x)) / max(0.0008, 0.7 * pixel);
      return exp(-aside * aside - 22.0 * abs(behind)) * step(0.0, behind) * max(4.0 * flown * (1.0 - flown), 0.0);
    }

    void mainImage(out vec4 color, in vec2 pixel) {
      float height = uniforms.view.y;
      vec2 at = (pixel - vec2(0.5, ${SHORE}) * iResolution.xy) / iResolution.y * height + vec2(uniforms.view.x, 0.0);
      float rise = max(at.y, 0.0) / height;
      vec3 light = mix(vec3(0.007, 0.028, 0.065), vec3(0.001, 0.002, 0.011), smoothstep(0.0, 0.45, rise));
      // The rays lean together, towards the zenith.
      vec2 leaning = vec2(at.x * (1.0 + 0.3 * rise) - 0.1 * rise, at.y / pow(height, 0.8));
      light += uniforms.glow * (0.62 * curtain(leaning, 0.36, 0.17, 0) + 0.3 * curtain(leaning * 1.35, 0.36, 0.13, 1));
      light += uniforms.glow * 0.13 * curtain(leaning * 0.8, 0.44, 0.16, 2);
      float size = height / iResolution.y;
      if (uniforms.stars) light += vec3(0.8, 0.88, 1.0) * (starlight(at, size) + meteor(at, size)) * smoothstep(0.05, 0.3, rise);
      color = vec4(toDisplay(1.0 - exp(-1.25 * light)) + (hash(ivec2(pixel)) - 0.5) / 255.0, 1.0);
    }`,
});

/** Makes all below the shore a lake, which mirrors what is above. */
export const lake = defineShader('Lake', {
  fragment: `${NOISE}
    void mainImage(out vec4 color, in vec2 pixel) {
      vec2 uv = pixel / iResolution.xy;
      float near = (${SHORE} - uv.y) / ${SHORE};
      color = texture(iChannel0, uv);
      // Waves are evenly spaced on the water, and so crowd towards the shore.
      float away = 1.0 / (max(near, 0.0) + 0.22);
      float across = (uv.x - 0.5) * iResolution.x / iResolution.y * away;
      float swell = noise(away * 34.0 + 1.3 * sin(across * 2.1 + away * 9.0) + 256.0 * cycle(420.0), 1) - 0.5;
      swell += 0.5 * (noise(away * 83.0 + 2.2 * sin(across * 3.7 - away * 14.0) - 256.0 * cycle(300.0), 2) - 0.5);
      vec2 seen = vec2(uv.x + swell * near * 0.014 * iResolution.y / iResolution.x, ${SHORE} + 0.002 + near * (0.3 + 0.26 * near + 0.045 * swell));
      vec3 mirrored = (texture(iChannel0, seen).rgb + texture(iChannel0, seen + vec2(0.0, 0.008 * near)).rgb) / 2.0;
      vec3 water = mirrored * (0.8 - 0.3 * near + 0.1 * swell) + vec3(0.004, 0.014, 0.03) + vec3(0.03, 0.08, 0.09) * exp(-45.0 * max(near, 0.0));
      if (near > 0.0) color.rgb = water + (hash(ivec2(pixel)) - 0.5) / 255.0;
    }`,
});
