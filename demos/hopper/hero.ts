import {
  Collider,
  createTone,
  cylinder,
  defineComponent,
  type Entity,
  euler,
  Hidden,
  type Input,
  Material,
  moveAndSlide,
  Name,
  play,
  playSound,
  raycast,
  sphere,
  Transform,
  teleport,
  tween,
  type Vec3,
  type World,
  worldPosition,
} from 'windhover';
import { GROUND, part } from './level.js';

export const Player = defineComponent('Player');

const SPEED = 6;
const GRAVITY = 26;
const JUMP = 10.5;

/**
 * Seconds of coyote time and jump buffering: to jump after running off an edge, and for a press just before landing.
 */
const COYOTE_TIME = 0.1;

const HOP = createTone({ notes: [300], duration: 0.16, slide: 2 });

/**
 * The direction to run, and whether to jump. A finger on the left half is a joystick, and one on the right is the
 * button.
 */
export function readControls(input: Input, width: number): { x: number; z: number; jump: boolean } {
  const stick = input.pointers.find(({ down, startX }) => down && startX < width / 2);
  const x = stick ? (stick.x - stick.startX) / 40 : input.axis('left', 'right');
  const z = stick ? (stick.y - stick.startY) / 40 : input.axis('forward', 'back');
  const length = Math.max(1, Math.hypot(x, z));
  return {
    x: x / length,
    z: z / length,
    jump: input.pressed('jump') || input.pointers.some(({ pressed, startX }) => pressed && startX >= width / 2),
  };
}

/** The little bird that the player steers. */
export class Hero {
  readonly entity: Entity;
  /** The island that it last stood on. */
  island: Entity = 0;
  private readonly world: World;
  private readonly body: Entity;
  private readonly shadow: Entity;
  private velocity: Vec3 = [0, 0, 0];
  private airborne = 0;
  private sincePress = Infinity;
  private heading = 0;

  constructor(world: World) {
    this.world = world;
    this.entity = world.spawn(
      Name({ value: 'hero' }),
      Player,
      Transform(),
      Collider({ size: [0.7, 0.9, 0.7], offset: [0, 0.45, 0] }),
    );
    this.body = world.spawn(Transform({ parent: this.entity }));
    const ball = (color: string, position: Vec3, scale: Vec3): Entity =>
      part(world, sphere(), color, position, scale, this.body);
    ball('#ff7a59', [0, 0.5, 0], [0.95, 0.92, 0.92]);
    ball('#fff1dc', [0, 0.38, 0.16], [0.7, 0.6, 0.66]);
    ball('#ffc233', [0, 0.58, 0.47], [0.2, 0.13, 0.26]);
    ball('#d9503c', [0, 0.52, -0.5], [0.3, 0.14, 0.44]);
    for (const side of [-1, 1]) {
      ball('#26202e', [side * 0.18, 0.72, 0.37], [0.11, 0.14, 0.1]);
      ball('#d9503c', [side * 0.46, 0.46, -0.05], [0.14, 0.4, 0.5]);
      ball('#ffc233', [side * 0.18, 0.05, 0.12], [0.2, 0.1, 0.3]);
    }
    this.shadow = part(world, cylinder(), '#12331f', [0, 0, 0], [0.85, 0.01, 0.85]);
    world.set(this.shadow, Material, { shading: 'unlit', opacity: 0.28 });
  }

  /** Drops it onto an island. */
  land(island: Entity): void {
    const [x, y, z] = worldPosition(this.world, island);
    this.world.set(this.entity, Transform, { position: [x, y + 0.6, z + 0.8] });
    teleport(this.world, this.entity);
    Object.assign(this, { island, velocity: [0, 0, 0], airborne: Infinity });
  }

  step({ x, z, jump }: ReturnType<typeof readControls>): void {
    const { world, entity, velocity } = this;
    const { delta } = world.time;
    const grip = 1 - Math.exp(-delta * (this.airborne > 0 ? 9 : 16));
    velocity[0] += (x * SPEED - velocity[0]) * grip;
    velocity[2] += (z * SPEED - velocity[2]) * grip;
    velocity[1] -= GRAVITY * delta;
    this.sincePress = jump ? 0 : this.sincePress + delta;
    if (this.sincePress < COYOTE_TIME && this.airborne < COYOTE_TIME) {
      velocity[1] = JUMP;
      this.airborne = this.sincePress = Infinity;
      this.squash([0.75, 1.3, 0.75]);
      playSound(world, HOP);
    }

    const moved = moveAndSlide(world, entity, velocity, { carry: true });
    this.velocity = moved.velocity;
    if (moved.ground && this.airborne > COYOTE_TIME) this.squash([1.3, 0.65, 1.3]);
    this.airborne = moved.ground ? 0 : this.airborne + delta;
    this.island = moved.ground || this.island;
    if (x !== 0 || z !== 0) this.face((Math.atan2(x, z) * 180) / Math.PI, grip);
    this.castShadow();
  }

  private face(degrees: number, t: number): void {
    this.heading += (((((degrees - this.heading) % 360) + 540) % 360) - 180) * t;
    this.world.set(this.body, Transform, { rotation: euler(0, this.heading, 0) });
  }

  private squash(scale: Vec3): void {
    play(
      this.world,
      tween(this.body, Transform, { scale: [1, 1, 1] }, { from: { scale }, duration: 0.35, ease: 'outBack' }),
    );
  }

  /** A blob shadow on the ground below, by which the player judges a landing. */
  private castShadow(): void {
    const { world, shadow } = this;
    const [x, y, z] = worldPosition(world, this.entity);
    const below = raycast(world, [x, y + 0.1, z], [0, -1, 0], { layers: GROUND });
    if (below) world.set(shadow, Transform, { position: [x, below.point[1] + 0.02, z] });
    if (below && world.has(shadow, Hidden)) teleport(world, shadow);
    if (Boolean(below) === world.has(shadow, Hidden)) world[below ? 'remove' : 'add'](shadow, Hidden);
  }
}
