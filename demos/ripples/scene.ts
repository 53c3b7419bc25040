import {
  Camera,
  createBuffer,
  defineKernel,
  defineScene,
  defineShader,
  defineStruct,
  runKernel,
  Sky,
  shaders,
  sky,
  Transform,
  type Vec2,
} from 'windhover';
import { paintBed } from './bed.js';

const Water = defineStruct('Water', { height: 'float', speed: 'float', slope: 'vec2' });

/** The wave equation. A splash is its position, its radius and its depth. */
const wave = defineKernel('wave', {
  output: Water,
  inputs: { water: Water },
  uniforms: { rain: [0, 0, 1, 0], finger: [0, 0, 1, 0] },
  code: `
    float heightAt(int x, int y) { return water(cell + ivec2(x, y)).height; }

    // A dent with a raised rim, so that it adds no water.
    float splash(vec4 drop) {
      vec2 away = (vec2(cell) - drop.xy) / drop.z;
      return drop.w * (dot(away, away) - 1.0) * exp(-dot(away, away));
    }

    void run(inout Water here) {
      vec4 sides = vec4(heightAt(-1, 0), heightAt(1, 0), heightAt(0, -1), heightAt(0, 1));
      vec4 corners = vec4(heightAt(-1, -1), heightAt(1, -1), heightAt(-1, 1), heightAt(1, 1));
      // With the corners counted too, rings stay round.
      float curve = dot(4.0 * sides + corners, vec4(1.0 / 6.0)) - here.height * 20.0 / 6.0;
      here.speed = 0.995 * here.speed + 0.3 * curve;
      here.height = 0.9995 * here.height + here.speed + splash(uniforms.rain) + splash(uniforms.finger);
      here.slope = 0.5 * (sides.yw - sides.xz);
    }`,
});

/** About so many cells cover the canvas, whatever its shape. */
const CELLS = 60_000;

export default defineScene({
  title: 'Ripples',
  plugins: [sky(), shaders()],
  setup(world) {
    const water = createBuffer(Water, [1, 1]);
    const fit = (): void => {
      const aspect = world.viewport.width / world.viewport.height || 1;
      water.resize([Math.ceil(Math.sqrt(CELLS * aspect)), Math.ceil(Math.sqrt(CELLS / aspect))]);
    };
    fit();
    world.on('resize', fit);

    const pond = defineShader('Pond', {
      buffers: { water },
      uniforms: { bed: paintBed(world.random) },
      fragment: `
        vec3 surfaceAt(ivec2 at) { Water here = water(at); return vec3(here.slope, here.height); }

        void mainImage(out vec4 color, in vec2 pixel) {
          vec2 uv = vec2(pixel.x, iResolution.y - pixel.y) / iResolution.xy;
          vec2 at = uv * vec2(waterSize) - 0.5;
          ivec2 corner = ivec2(floor(at));
          vec2 share = fract(at);
          vec3 surface = mix(
            mix(surfaceAt(corner), surfaceAt(corner + ivec2(1, 0)), share.x),
            mix(surfaceAt(corner + ivec2(0, 1)), surfaceAt(corner + 1), share.x), share.y);

          // A slope bends the view of the bed, and a crest gathers light on it.
          vec3 light = texture(bed, (at + 14.0 * surface.xy) / vec2(328.0, 184.5)).rgb * exp(0.9 * clamp(surface.z, -1.0, 1.0));
          float depth = smoothstep(0.0, 1.3, length(uv - vec2(0.25, 0.15)));
          light = mix(light * vec3(0.55, 1.05, 1.0), vec3(0.0, 0.045, 0.085), 0.42 + 0.52 * depth);
          float lean = dot(surface.xy, vec2(0.6, 0.8));
          light += vec3(0.5, 0.75, 0.9) * (0.6 * max(lean, 0.0) + 0.3 * smoothstep(0.08, 0.4, lean));
          color = vec4(toDisplay(light), 1.0);
        }`,
    });
    world.spawn(Transform(), Camera());
    world.spawn(Sky({ shader: pond }));

    world.addSystem('step', function stir({ input: { pointer }, viewport, random }) {
      const scale = water.width / (viewport.width || 1);
      const stirring = pointer.pressed ? 14 : Math.min(0.3 * Math.hypot(pointer.dx, pointer.dy), 1.6);
      const drop: Vec2 = [random() * water.width, random() * water.height];
      runKernel(world, wave, water, {
        water,
        rain: [...drop, 2.4 + 1.5 * random(), random() < 0.09 ? 9 : 0],
        finger: [pointer.x * scale, pointer.y * scale, 4, stirring],
      });
    });
  },
});
