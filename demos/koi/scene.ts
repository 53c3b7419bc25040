import {
  Camera,
  defineScene,
  Effects,
  Emitter,
  effects,
  Layers,
  particles,
  Sky,
  screenToWorld,
  shaderEffect,
  shaders,
  sky,
  Transform,
  type Vec2,
  Wallpaper,
  wallpaper,
} from 'windhover';
import { daylight } from './daylight.js';
import { School } from './fish.js';
import { AFLOAT, plantLilies } from './lilies.js';
import { bed, createSurface, RING_LIFE } from './water.js';

const HOURS = { dawn: 6.5, day: 12, dusk: 18.5, night: 23 };

/** The pond has this area, whatever the screen's shape. */
const AREA = 130;

export default defineScene({
  title: 'Koi',
  background: '#06282c',
  plugins: [wallpaper(), sky(), shaders(), effects(), particles()],
  settings: {
    fish: { type: 'number', label: 'Fish', default: 13, min: 1, max: 40, step: 1 },
    water: { type: 'color', label: 'Water', default: '#11696b' },
    light: {
      type: 'choice',
      label: 'Light',
      default: 'clock',
      options: [
        { value: 'clock', label: 'By the clock' },
        { value: 'dawn', label: 'Dawn' },
        { value: 'day', label: 'Day' },
        { value: 'dusk', label: 'Dusk' },
        { value: 'night', label: 'Night' },
      ],
    },
    lilies: { type: 'boolean', label: 'Lilies', default: true },
  },
  setup(world) {
    const { settings, viewport, random } = world;
    const { surface, rings } = createSurface();
    const [above, flat] = [Transform({ position: [0, 0, 9] }), { projection: 'orthographic' } as const];
    const camera = world.spawn(above, Camera(flat), Effects({ chain: [shaderEffect(surface)] }), surface.Uniforms());
    const overlay = world.spawn(above, Camera({ ...flat, layers: AFLOAT, clear: false }));
    const floor = world.spawn(Sky({ shader: bed }), bed.Uniforms());
    const school = new School(world);
    const floatLilies = plantLilies(world);
    const fireflies = world.spawn(
      Transform({ position: [0, 0, 4] }),
      Layers({ mask: AFLOAT }),
      Emitter({
        ...{ prewarm: 8, shape: 'box', flat: true, lifetime: [5, 8], speed: [0, 0], noise: 0.5, drag: 1, size: 0.13 },
        ...{ color: ['#dfff7000', '#eaff8a', '#dfff7030', '#eaff8a', '#dfff7000'], blending: 'additive' },
      }),
    );

    let half: Vec2 = [8, 4.5];
    function illuminate(): void {
      const { light, night } = daylight(
        settings.light === 'clock' ? world.resource(Wallpaper).timeOfDay : HOURS[settings.light],
      );
      world.set(camera, surface.Uniforms, { light, moon: night });
      world.set(floor, bed.Uniforms, { sun: 1 - 0.6 * night });
      world.set(fireflies, Emitter, { rate: 4 * night });
      floatLilies(half, light, settings.lilies);
    }
    function arrange(): void {
      const height = Math.sqrt((AREA * (viewport.height || 1)) / (viewport.width || 1));
      half = [AREA / height / 2, height / 2];
      for (const one of [camera, overlay]) world.set(one, Camera, { height });
      world.set(camera, surface.Uniforms, { height });
      world.set(floor, bed.Uniforms, { height, water: settings.water });
      world.set(fireflies, Emitter, { extent: [2 * half[0], height, 0] });
      school.stock(Math.round(settings.fish), half);
      illuminate();
    }
    arrange();
    world.on('resize', arrange);
    world.on('settings', arrange);

    let stirred = 0;
    world.addSystem('step', function live({ time: { delta }, input: { pointer } }) {
      // A pointer that lies still is soon forgotten.
      stirred = pointer.down || pointer.dx || pointer.dy ? 1.5 : Math.max(0, stirred - delta);
      const touch =
        stirred > 0 ? (screenToWorld(world, pointer.x, pointer.y, { camera })?.slice(0, 2) as Vec2) : undefined;
      school.swim(delta, half, touch);

      const ages = rings.toArray('age').map((age) => Math.min(age + delta, RING_LIFE));
      rings.copy(ages, { field: 'age' });
      const oldest = ages.indexOf(Math.max(...ages));
      const riser = school.fish[Math.floor(random() * school.fish.length)];
      if (touch && (pointer.pressed || ((pointer.dx || pointer.dy) && Math.min(...ages) > 0.6)))
        rings.set(oldest, { centre: touch, age: 0 });
      else if (random() < 0.5 * delta && ages[oldest] === RING_LIFE)
        rings.set(oldest, {
          centre: [riser.x + 0.8 * Math.cos(riser.heading), riser.y + 0.8 * Math.sin(riser.heading)],
          age: 0,
        });
      illuminate();
    });
  },
});
