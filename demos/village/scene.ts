import fredoka from '@fontsource/fredoka/files/fredoka-latin-600-normal.woff2';
import {
  animation,
  Camera,
  CameraBounds,
  Collider,
  cameraControls,
  collisions,
  defineComponent,
  defineScene,
  Emitter,
  type Entity,
  Follow,
  field,
  findPath,
  loadFont,
  loadTileMap,
  moveAndSlide,
  particles,
  screenToWorld,
  Text,
  TileMap,
  Transform,
  text,
  tileMaps,
  type Vec2,
  Velocity,
  worldPosition,
} from 'windhover';
import { loadPeople, Person } from './people.js';

export const Villager = defineComponent('Villager', {
  home: field.entity(),
  work: field.entity(),
  /** Seconds until the next errand. */
  rest: 0,
  errands: 0,
});

const SMOKE = Emitter({
  rate: 4,
  shape: 'cone',
  angle: 12,
  speed: [5, 8],
  lifetime: [2.5, 3.5],
  gravity: [1.6, 0.4, 0],
  size: [4, 9, 13],
  color: ['#fff6e800', '#fff6e8c0', '#e9e4f080', '#dfe3f000'],
  prewarm: 3,
});

export default defineScene({
  title: 'Village',
  background: '#1f4148',
  antialias: false,
  plugins: [tileMaps(), collisions(), animation(), cameraControls(), particles(), text()],
  async setup(world) {
    const [source, sheet, font] = await Promise.all([
      loadTileMap('assets/village.tmx'),
      loadPeople(),
      loadFont(fredoka),
    ]);
    const places: Entity[] = [];
    const villagers: { person: Person; label: Entity }[] = [];
    let player!: Person;

    // The map's trees, houses and water draw and collide with no code. These are the objects that the game gives a meaning.
    const map = world.spawn(
      TileMap({
        source,
        objects: {
          Place: (entity) => places.push(entity),
          Chimney: (entity) => world.spawn(Transform({ parent: entity, position: [0, 0, 2] }), SMOKE),
          Player(entity) {
            player = new Person(world, entity, sheet, 0);
            world.add(entity, Collider({ shape: 'sphere', size: [8, 8, 0] }));
          },
          Villager(entity, { name, properties }) {
            const { look, home, work } = properties as Record<string, number>;
            world.add(entity, Villager({ home, work, rest: 3 * world.random() }), Velocity);
            const label = world.spawn(
              Transform({ parent: entity, position: [0, 27, 4] }),
              Text({
                font,
                text: name,
                size: 7,
                color: '#fff6e8',
                outlineWidth: 1,
                outlineColor: '#3a2a3f',
                opacity: 0,
              }),
            );
            villagers.push({ person: new Person(world, entity, sheet, look), label });
          },
        },
      }),
    );

    world.spawn(
      Transform(),
      Camera({ projection: 'orthographic', width: 320, height: 180, fit: 'pixel' }),
      Follow({ target: player.entity, offset: [0, 8, 20], deadZone: [40, 24], lag: 0.2 }),
      CameraBounds(source.bounds),
    );

    world.input.bind({
      left: ['ArrowLeft', 'KeyA', 'GamepadLeftStickLeft'],
      right: ['ArrowRight', 'KeyD', 'GamepadLeftStickRight'],
      up: ['ArrowUp', 'KeyW', 'GamepadLeftStickUp'],
      down: ['ArrowDown', 'KeyS', 'GamepadLeftStickDown'],
    });

    world.addSystem('step', function walk({ input }) {
      const { pointer } = input;
      const goal = pointer.pressed && screenToWorld(world, pointer.x, pointer.y);
      if (goal) player.route = findPath(world, map, player.position, goal, { diagonal: true }) ?? [];
      const pushed: Vec2 = [input.axis('left', 'right'), input.axis('down', 'up')];
      if (pushed[0] !== 0 || pushed[1] !== 0) player.route = [];
      const [x, y] = player.route.length > 0 ? player.heading() : pushed;
      const speed = 64 / Math.max(1, Math.sqrt(x * x + y * y));
      moveAndSlide(world, player.entity, [x * speed, y * speed], { maxSlope: 0 });
      player.animate([x, y]);
    });

    const { home, work, rest, errands } = world.store(Villager);
    world.addSystem('step', function runErrands({ time }) {
      for (const { person } of villagers) {
        const { entity, position } = person;
        if (person.route.length === 0) rest[entity] -= time.delta;
        if (rest[entity] < 0) {
          const round = [places[Math.floor(world.random() * places.length)], home[entity], work[entity]];
          const goal = worldPosition(world, round[errands[entity]++ % round.length]);
          // Roads cost less than grass, so they keep to them: each a little to one side, to pass the others.
          const [aside, ahead] = [8 * world.random() - 4, 8 * world.random() - 4];
          const route = findPath(world, map, position, goal, { diagonal: true }) ?? [];
          person.route = route.map(([x, y, z]) => [x + aside, y + ahead, z]);
          rest[entity] = 2 + 5 * world.random();
        }
        const [x, y] = person.heading();
        world.set(entity, Velocity, { linear: [30 * x, 30 * y] });
        person.animate([x, y]);
      }
    });

    // The nearest villager shows their name.
    world.addSystem('step', function greet() {
      const [x, y] = player.position;
      const distances = villagers.map(({ person: { position } }) =>
        Math.sqrt((position[0] - x) ** 2 + (position[1] - y) ** 2),
      );
      const least = Math.min(...distances);
      for (const [i, { label }] of villagers.entries())
        world.set(label, Text, { opacity: distances[i] === least ? Math.min(1, Math.max(0, (44 - least) / 12)) : 0 });
    });
  },
});
