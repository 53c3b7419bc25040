import {
  Collider,
  defineComponent,
  type Entity,
  group,
  Name,
  play,
  Spin,
  Sprite,
  type Texture,
  Transform,
  tween,
  type Vec3,
  Velocity,
  type World,
  worldPosition,
} from 'windhover';
import { bar, glow } from './art.js';

/** The court runs this far to each side of the origin, and this far up. */
export const SIDE = 300;
export const TOP = 160;
export const PADDLE = { y: -165, width: 88 };

export const Brick = defineComponent('Brick', { points: 0 });

const ROW_COLORS = ['#ff5d8f', '#ff9e5e', '#ffd966', '#5fe0b0', '#5cb8ff'];

/** The things on the court, and their effects. */
export class Court {
  readonly paddle: Entity;
  readonly ball: Entity;
  private readonly world: World;
  private readonly brickArt = bar(52, 18, 5);
  private readonly glowArt = glow();

  constructor(world: World) {
    this.world = world;
    const sprite = (texture: Texture | null, size: number[], color: string, opacity = 1): ReturnType<typeof Sprite> =>
      Sprite({ texture, size, color, opacity });
    world.spawn(Transform({ position: [0, -60, -3] }), sprite(this.glowArt, [1300, 900], '#4a3aa8', 0.75));
    world.spawn(Transform({ position: [0, -20, -2] }), sprite(null, [2 * SIDE, 2 * TOP + 40], '#0b0920', 0.5));
    for (const [x, y, width, height] of [
      [-SIDE - 2, -18, 4, 364],
      [SIDE + 2, -18, 4, 364],
      [0, TOP + 2, 2 * SIDE, 4],
    ]) {
      world.spawn(Transform({ position: [x, y, 0] }), sprite(null, [width, height], '#6558c8'), Collider());
    }
    this.paddle = world.spawn(
      Name({ value: 'paddle' }),
      Transform({ position: [0, PADDLE.y, 0] }),
      sprite(bar(PADDLE.width, 12, 6), [PADDLE.width, 12], '#f2f0ff'),
      Collider(),
    );
    this.ball = world.spawn(
      Name({ value: 'ball' }),
      Transform(),
      sprite(bar(12, 12, 6), [12, 12], '#ffffff'),
      Collider({ shape: 'sphere' }),
    );
    world.spawn(Transform({ parent: this.ball, position: [0, 0, -1] }), sprite(this.glowArt, [60, 60], '#9fd0ff', 0.6));
  }

  /** Puts up a full wall of bricks, which pop in from the middle outwards. */
  layBricks(): void {
    const { world } = this;
    for (const brick of world.query(Brick)) world.despawn(brick);
    for (const [row, color] of ROW_COLORS.entries()) {
      for (let column = 0; column < 10; column++) {
        const brick = world.spawn(
          Transform({ position: [(column - 4.5) * 56, 118 - row * 22, 0], scale: [0, 0, 1] }),
          Sprite({ texture: this.brickArt, size: [52, 18], color }),
          Collider(),
          Brick({ points: 50 - row * 10 }),
        );
        play(
          world,
          tween(
            brick,
            Transform,
            { scale: [1, 1, 1] },
            { delay: 0.03 * (Math.abs(column - 4.5) + row), ease: 'outBack' },
          ),
        );
      }
    }
  }

  /** Bursts a brick into shards. */
  shatter(brick: Entity): void {
    const { world } = this;
    const [x, y] = worldPosition(world, brick);
    const { color } = world.get(brick, Sprite);
    world.despawn(brick);
    for (let i = 0; i < 8; i++) {
      const linear: Vec3 = [(i - 3.5) * 28, 90 * world.random() - 20, 0];
      const shard = world.spawn(
        Transform({ position: [x + (i - 3.5) * 6, y, 1] }),
        Sprite({ size: [7, 7], color }),
        Velocity({ linear }),
        Spin({ axis: [0, 0, 1], speed: 900 * (world.random() - 0.5) }),
      );
      const fall = tween(shard, Velocity, { linear: [linear[0] / 2, -260, 0] }, { duration: 0.6 });
      play(world, group([fall, tween(shard, Sprite, { size: [0, 0] }, { duration: 0.6, ease: 'inQuad' })]), {
        onComplete: () => world.despawn(shard),
      });
    }
  }

  /** Leaves a fading spot where the ball is. */
  trail(): void {
    const { world } = this;
    const [x, y] = worldPosition(world, this.ball);
    const spot = world.spawn(
      Transform({ position: [x, y, -1] }),
      Sprite({ texture: this.glowArt, size: [26, 26], color: '#7fb5ff', opacity: 0.7 }),
    );
    play(world, tween(spot, Sprite, { opacity: 0, size: [8, 8] }), { onComplete: () => world.despawn(spot) });
  }
}
