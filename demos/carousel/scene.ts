import fredoka from '@fontsource/fredoka/files/fredoka-latin-600-normal.woff2';
import {
  animation,
  Camera,
  cameraControls,
  createGeometry,
  defineComponent,
  defineScene,
  type Entity,
  euler,
  Interactive,
  Light,
  loadFont,
  Material,
  Mesh,
  OnScreen,
  Orbit,
  type Playback,
  plane,
  play,
  pointerEvents,
  Text,
  Transform,
  text,
  tween,
} from 'windhover';
import { PICTURES, paint } from './pictures.js';

const Card = defineComponent('Card', { angle: 0 });
const CARD_ANGLE = 360 / PICTURES.length;

/** The foot of a picture, upside down and fading out: its reflection in the floor. */
const reflection = createGeometry({
  mode: 'triangle-strip',
  positions: [-0.75, -0.06, 0, -0.75, -1.1, 0, 0.75, -0.06, 0, 0.75, -1.1, 0],
  uvs: [0, 1, 0, 0.48, 1, 1, 1, 0.48],
  colors: ['#fff6', '#fff0', '#fff6', '#fff0'],
});

export default defineScene({
  title: 'Carousel',
  background: '#0f111a',
  plugins: [animation(), cameraControls(), pointerEvents(), text()],
  async setup(world) {
    const font = await loadFont(fredoka);
    const camera = world.spawn(
      Transform(),
      Camera({ fov: 30, fit: 'contain' }),
      Orbit({
        center: [0, 0.05, 0],
        distance: 11,
        minDistance: 9,
        maxDistance: 13,
        pitch: -19,
        minPitch: -19,
        maxPitch: -19,
        sensitivity: 0.2,
        inertia: 0.6,
      }),
    );
    // The lamp rides with the camera, so the pictures dim as they turn away.
    world.spawn(Transform({ parent: camera }), Light({ type: 'point', intensity: 70, range: 22 }));
    world.spawn(Light({ type: 'ambient', intensity: 0.06 }));
    const caption = world.spawn(
      Transform({ position: [0, 34, 0] }),
      OnScreen({ anchor: [0.5, 1] }),
      Text({ font, size: 26, color: '#e8e6f5' }),
    );

    for (const [i, picture] of PICTURES.entries()) {
      const texture = paint(picture, world.random);
      const arm = world.spawn(Transform({ rotation: euler(0, i * CARD_ANGLE, 0) }));
      const card = world.spawn(
        Transform({ parent: arm, position: [0, 0, 3] }),
        Card({ angle: i * CARD_ANGLE }),
        Interactive({ draggable: false }),
      );
      world.spawn(
        Transform({ parent: card, position: [0, 1, 0] }),
        Mesh({ geometry: plane({ width: 1.5, height: 2 }) }),
        Material({ texture, side: 'both' }),
      );
      world.spawn(Transform({ parent: card }), Mesh({ geometry: reflection }), Material({ texture }));
    }

    const grow = (card: Entity, size: number): Playback =>
      play(world, tween(card, Transform, { scale: [size, size, 1] }, { duration: 0.25, ease: 'outCubic' }));
    world.on('pointerenter', ({ entity }) => grow(entity, 1.08));
    world.on('pointerleave', ({ entity }) => grow(entity, 1));

    const { yaw } = world.store(Orbit);
    let rotating: Playback | undefined;
    let goal = 0;
    function rotateTo(angle: number): void {
      goal = angle + 360 * Math.round((yaw[camera] - angle) / 360);
      rotating = play(world, tween(camera, Orbit, { yaw: goal }, { duration: 0.7, ease: 'outCubic' }));
    }
    world.on('click', ({ entity }) => rotateTo(world.get(entity, Card).angle));

    world.addSystem('step', function browse({ input }) {
      const front = Math.round(yaw[camera] / CARD_ANGLE);
      const by = Number(input.pressed('ArrowRight')) - Number(input.pressed('ArrowLeft'));
      if (by !== 0) rotateTo((rotating?.playing ? goal : front * CARD_ANGLE) + by * CARD_ANGLE);
      if (input.pointer.down) rotating?.stop();
      world.set(caption, Text, { text: PICTURES.at(front % PICTURES.length)?.[0] });
    });
  },
});
