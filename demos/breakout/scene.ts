import fredoka from '@fontsource/fredoka/files/fredoka-latin-600-normal.woff2';
import {
  after,
  animation,
  audio,
  Camera,
  collisions,
  defineScene,
  loadFont,
  moveAndSlide,
  play,
  playSound,
  screenToWorld,
  Text,
  Transform,
  text,
  tween,
  type Vec3,
  worldPosition,
} from 'windhover';
import { SOUNDS } from './art.js';
import { Brick, Court, PADDLE, SIDE } from './court.js';

export default defineScene({
  title: 'Breakout',
  background: '#100d26',
  plugins: [animation(), collisions(), text(), audio()],
  async setup(world) {
    const font = await loadFont(fredoka);
    const camera = world.spawn(
      Transform({ position: [0, 0, 10] }),
      Camera({ projection: 'orthographic', fit: 'contain', width: 630, height: 400 }),
    );
    const court = new Court(world);
    const { paddle, ball } = court;
    const scoreLabel = world.spawn(
      Transform({ position: [-SIDE, 181, 2] }),
      Text({ font, size: 19, anchor: [0, 0.5] }),
    );
    const livesLabel = world.spawn(
      Transform({ position: [SIDE, 181, 2] }),
      Text({ font, size: 19, anchor: [1, 0.5], color: '#b4abf0' }),
    );
    const headline = world.spawn(Transform({ position: [0, -42, 2] }), Text({ font, size: 60 }));
    const hint = world.spawn(Transform({ position: [0, -92, 2] }), Text({ font, size: 18, color: '#b4abf0' }));

    world.input.bind({
      left: ['ArrowLeft', 'KeyA', 'GamepadLeftStickLeft', 'GamepadLeft'],
      right: ['ArrowRight', 'KeyD', 'GamepadLeftStickRight', 'GamepadRight'],
      serve: ['Space', 'Enter', 'Pointer', 'GamepadA'],
    });
    const game = {
      state: 'serving' as 'serving' | 'playing' | 'ending' | 'over',
      score: 0,
      lives: 3,
      combo: 0,
      velocity: [0, 0, 0] as Vec3,
    };

    function announce(title: string, advice: string): void {
      world.set(headline, Text, { text: title });
      world.set(hint, Text, { text: advice });
      play(
        world,
        tween(
          headline,
          Transform,
          { scale: [1, 1, 1] },
          { from: { scale: [0.6, 0.6, 1] }, duration: 0.5, ease: 'outBack' },
        ),
      );
    }

    function newGame(): void {
      Object.assign(game, { state: 'serving', score: 0, lives: 3 });
      court.layBricks();
      announce('Breakout', 'Press Space or tap to serve');
    }

    function finish(won: boolean): void {
      const best = Math.max(game.score, world.storage.get('breakout.best', 0));
      world.storage.set('breakout.best', best);
      game.state = 'ending';
      after(world, 0.8, () => Object.assign(game, { state: 'over' }));
      playSound(world, won ? SOUNDS.win : SOUNDS.lose);
      announce(won ? 'You win!' : 'Game over', `Best score ${best}. Press Space or tap to play again`);
    }

    /** Sends the ball up at an angle from the vertical. It gets faster as the wall comes down. */
    function launch(radians: number): void {
      const speed = 440 - 3 * world.query(Brick).length;
      Object.assign(game, { combo: 0, velocity: [speed * Math.sin(radians), speed * Math.cos(radians), 0] });
    }

    world.addSystem('step', function steer({ input, time }) {
      const { pointer } = input;
      const pointed = pointer.dx !== 0 || pointer.down ? screenToWorld(world, pointer.x, pointer.y)?.[0] : undefined;
      const x = pointed ?? worldPosition(world, paddle)[0] + 520 * input.axis('left', 'right') * time.delta;
      const limit = SIDE - PADDLE.width / 2;
      world.set(paddle, Transform, { position: [Math.min(limit, Math.max(-limit, x)), PADDLE.y, 0] });
    });

    world.addSystem('step', function serve({ input }) {
      if (game.state === 'playing') return;
      world.set(ball, Transform, { position: [worldPosition(world, paddle)[0], PADDLE.y + 13, 0] });
      if (!input.pressed('serve') || game.state === 'ending') return;
      if (game.state === 'over') return newGame();
      game.state = 'playing';
      announce('', '');
      launch(world.random() - 0.5);
      playSound(world, SOUNDS.paddle);
    });

    world.addSystem('step', function fly() {
      if (game.state !== 'playing') return;
      court.trail();
      const { velocity, hits } = moveAndSlide(world, ball, game.velocity, { bounce: 1 });
      const [x, y] = worldPosition(world, ball);
      // A ball that flies level would never come back.
      game.velocity = [velocity[0], (Math.sign(velocity[1]) || -1) * Math.max(70, Math.abs(velocity[1])), 0];
      for (const entity of new Set(hits.map((hit) => hit.entity))) {
        if (world.has(entity, Brick)) {
          game.score += world.get(entity, Brick).points;
          playSound(world, SOUNDS.brick, { pitch: 2 ** (Math.min(game.combo++, 12) / 12) });
          court.shatter(entity);
        } else if (entity === paddle && y > PADDLE.y) {
          launch((2 * (x - worldPosition(world, paddle)[0])) / PADDLE.width);
          playSound(world, SOUNDS.paddle);
          play(
            world,
            tween(
              paddle,
              Transform,
              { scale: [1, 1, 1] },
              { from: { scale: [1.15, 0.6, 1] }, duration: 0.5, ease: 'outElastic' },
            ),
          );
        } else playSound(world, SOUNDS.wall);
      }
    });

    world.addSystem('afterStep', function referee() {
      if (game.state === 'playing' && world.query(Brick).length === 0) finish(true);
      else if (game.state === 'playing' && worldPosition(world, ball)[1] < -215) {
        game.state = 'serving';
        playSound(world, SOUNDS.miss);
        play(
          world,
          tween(
            camera,
            Transform,
            { position: [0, 0, 10] },
            { from: { position: [0, 9, 10] }, duration: 0.6, ease: 'outElastic' },
          ),
        );
        if (--game.lives === 0) finish(false);
      }
      world.set(scoreLabel, Text, { text: `Score ${game.score}` });
      world.set(livesLabel, Text, { text: `Balls ${game.lives}` });
    });

    newGame();
  },
});
